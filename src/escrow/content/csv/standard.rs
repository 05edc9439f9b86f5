//! The tables that RFC 9022 §5 defines: the fields that each needs, and what they mean.

use crate::escrow::content::object::{Field, Kind, Role};

/// Name, kind and the fields that it must have, where `|` parts alternatives and `+` joins a set.
/// The first table of a kind is the parent. RFC 9022 also says MUST of `fRgpStatus` and `fStreet`,
/// but lets them be empty in every row, so leaving them out loses nothing.
const TABLES: &[(&str, Kind, &str)] = &[
    (
        "domain",
        Kind::Domain,
        "csvDomain:fName rdeCsv:fRoid rdeCsv:fClID|csvRegistrar:fGurid",
    ),
    (
        "domainContacts",
        Kind::Domain,
        "csvDomain:fName csvContact:fId csvDomain:fContactType",
    ),
    (
        "domainStatuses",
        Kind::Domain,
        "csvDomain:fName csvDomain:fStatus",
    ),
    (
        "domainNameServers",
        Kind::Domain,
        "csvDomain:fName csvHost:fName|rdeCsv:fRoid",
    ),
    (
        "domainNameServersAddresses",
        Kind::Domain,
        "csvDomain:fName csvHost:fName",
    ),
    (
        "dnssec",
        Kind::Domain,
        "csvDomain:fName csvDomain:fKeyTag+csvDomain:fDsAlg+csvDomain:fDigestType+csvDomain:fDigest\
         |csvDomain:fFlags+csvDomain:fProtocol+csvDomain:fKeyAlg+csvDomain:fPubKey",
    ),
    (
        "domainTransfer",
        Kind::Domain,
        "csvDomain:fName rdeCsv:fTrStatus rdeCsv:fReRr rdeCsv:fReDate rdeCsv:fAcRr rdeCsv:fAcDate",
    ),
    ("host", Kind::Host, "csvHost:fName rdeCsv:fRoid"),
    ("hostStatuses", Kind::Host, "rdeCsv:fRoid csvHost:fStatus"),
    (
        "hostAddresses",
        Kind::Host,
        "rdeCsv:fRoid csvHost:fAddr csvHost:fAddrVersion",
    ),
    (
        "contact",
        Kind::Contact,
        "csvContact:fId rdeCsv:fRoid csvContact:fEmail rdeCsv:fClID|csvRegistrar:fGurid",
    ),
    (
        "contactStatuses",
        Kind::Contact,
        "csvContact:fId csvContact:fStatus",
    ),
    (
        "contactPostal",
        Kind::Contact,
        "csvContact:fId csvContact:fPostalType csvContact:fName csvContact:fCity csvContact:fCc",
    ),
    (
        "contactTransfer",
        Kind::Contact,
        "csvContact:fId rdeCsv:fTrStatus rdeCsv:fReRr rdeCsv:fReDate rdeCsv:fAcRr rdeCsv:fAcDate",
    ),
    ("contactDisclose", Kind::Contact, "csvContact:fId"),
    (
        "registrar",
        Kind::Registrar,
        "csvRegistrar:fId|csvRegistrar:fGurid csvRegistrar:fName",
    ),
    (
        "idnLanguage",
        Kind::IdnTable,
        "rdeCsv:fIdnTableId rdeCsv:fUrl",
    ),
    ("NNDN", Kind::Nndn, "csvNNDN:fAName csvNNDN:fNameState"),
];

/// The name of each standard table, and the kind of its objects.
pub(super) fn tables() -> impl Iterator<Item = (&'static str, Kind)> {
    TABLES.iter().map(|(name, kind, _)| (*name, *kind))
}

/// Whether a table may have a field twice, because the XML model repeats what the field holds.
pub(super) fn is_repeatable(table: &str, field: &str) -> bool {
    match table {
        "domainContacts"
        | "domainStatuses"
        | "domainNameServers"
        | "domainNameServersAddresses"
        | "dnssec"
        | "hostStatuses"
        | "hostAddresses"
        | "contactStatuses" => true,
        // The second is the URL of the policy, for which RFC 9022 has no field.
        "idnLanguage" => field == "rdeCsv:fUrl",
        _ => false,
    }
}

/// A standard table's role and the fields that it must have.
pub(super) fn table(kind: Kind, name: &str, deletes: bool) -> Option<(Role, &'static str)> {
    let of_kind = TABLES.iter().filter(|(_, its_kind, _)| *its_kind == kind);
    match (
        of_kind
            .enumerate()
            .find(|(_, (its_name, ..))| *its_name == name)?,
        deletes,
    ) {
        ((0, _), true) => Some((Role::Deletion, key(kind))),
        ((_, _), true) => None,
        ((0, (.., fields)), false) => Some((Role::Object, fields)),
        ((_, (.., fields)), false) => Some((Role::Child, fields)),
    }
}

/// The fields that can name an object of this kind.
fn key(kind: Kind) -> &'static str {
    match kind {
        Kind::Domain => "csvDomain:fName",
        Kind::Host => "rdeCsv:fRoid|csvHost:fName",
        Kind::Contact => "csvContact:fId",
        Kind::Registrar => "csvRegistrar:fId|csvRegistrar:fGurid",
        Kind::IdnTable => "rdeCsv:fIdnTableId",
        Kind::Nndn => "csvNNDN:fAName",
        Kind::Other => "",
    }
}

/// The kind of object, and which of its keys, that a field marked `parent` refers to.
pub(super) fn parent(field: &str, section: Kind) -> Option<(Kind, Field)> {
    match field {
        "rdeCsv:fRoid" => (section == Kind::Host).then_some((Kind::Host, Field::Roid)),
        "csvRegistrar:fId" => Some((Kind::Registrar, Field::Key)),
        _ => Kind::ALL
            .into_iter()
            .find(|kind| key(*kind) == field)
            .map(|kind| (kind, Field::Key)),
    }
}

/// Whether RFC 9022 says that a field's `isRequired` must be true, although its default is false.
pub(super) fn always_required(table: &str, field: &str) -> bool {
    matches!(
        (table, field),
        ("hostAddresses", "csvHost:fAddr" | "csvHost:fAddrVersion")
            | ("idnLanguage", "rdeCsv:fUrl")
    )
}

/// What a field means in a standard table.
pub(super) fn meaning(kind: Kind, role: Role, table: &str, field: &str) -> Option<Field> {
    let is_object = role != Role::Child;
    Some(match (field, kind) {
        ("csvDomain:fName", Kind::Domain)
        | ("csvContact:fId", Kind::Contact)
        | ("csvRegistrar:fId", Kind::Registrar)
        | ("rdeCsv:fIdnTableId", Kind::IdnTable)
        | ("csvNNDN:fAName", Kind::Nndn) => Field::Key,
        ("csvHost:fName", Kind::Host) if is_object => Field::Key,
        ("csvHost:fName", _) if table == "domainNameServers" => Field::HostByName,
        ("csvHost:fName", _) if table == "domainNameServersAddresses" => Field::HostAttribute,
        ("rdeCsv:fRoid", _) if table == "domainNameServers" => Field::HostByRoid,
        ("rdeCsv:fRoid", Kind::Host) => Field::Roid,
        ("rdeCsv:fRoid", Kind::Domain | Kind::Contact) if is_object => Field::Roid,
        ("csvRegistrar:fGurid", Kind::Registrar) => Field::Gurid,
        ("csvRegistrar:fGurid", _) => Field::SponsorByGurid,
        ("csvContact:fId", Kind::Domain) => Field::Contact,
        ("rdeCsv:fRegistrant", Kind::Domain) => Field::Registrant,
        ("rdeCsv:fIdnTableId", Kind::Domain | Kind::Nndn) => Field::IdnTable,
        ("rdeCsv:fUName", Kind::Domain | Kind::Nndn) => Field::UName,
        ("csvDomain:fOriginalName", Kind::Domain) | ("csvNNDN:fOriginalName", Kind::Nndn) => {
            Field::OriginalName
        }
        ("csvDomain:fRgpStatus", Kind::Domain) => Field::RgpStatus,
        ("csvDomain:fKeyTag", Kind::Domain) => Field::KeyTag,
        ("csvDomain:fFlags", Kind::Domain) => Field::KeyFlags,
        ("csvContact:fDiscloseFlag", Kind::Contact) => Field::DiscloseFlag,
        ("rdeCsv:fClID", _) => Field::Sponsor,
        ("rdeCsv:fCrRr", _) => Field::Creator,
        ("rdeCsv:fUpRr", _) => Field::Updater,
        ("rdeCsv:fReRr", _) => Field::TransferRequester,
        ("rdeCsv:fAcRr", _) => Field::TransferActor,
        ("rdeCsv:fCrDate", _) if is_object => Field::Created,
        ("rdeCsv:fExDate", _) if is_object => Field::Expires,
        ("rdeCsv:fUpDate", _) if is_object => Field::Updated,
        ("rdeCsv:fTrDate", _) if is_object => Field::Transferred,
        ("csvDomain:fStatus" | "csvHost:fStatus" | "csvContact:fStatus", _) => Field::Status,
        ("csvHost:fAddr", _) => Field::Address,
        ("csvContact:fPostalType", _) => Field::PostalType,
        ("csvContact:fCc", _) => Field::Country,
        ("csvContact:fEmail", _) => Field::Email,
        ("csvRegistrar:fName", Kind::Registrar) => Field::RegistrarName,
        ("rdeCsv:fUrl", Kind::IdnTable) => Field::Url,
        (
            "csvContact:fName" | "csvContact:fOrg" | "csvContact:fStreet" | "csvContact:fCity"
            | "csvContact:fSp" | "csvContact:fPc",
            _,
        ) => Field::IntText,
        _ => return None,
    })
}
