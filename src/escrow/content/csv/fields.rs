//! What the fields of RFC 9022 §5 mean, in the tables that they stand in.

use super::table::Link;
use crate::escrow::content::object::{Field, Kind, Role};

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

/// The object that a field marked `parent` refers to, in a table that stands with `table_kind`.
pub(super) fn link_to_parent(name: &str, table_kind: Kind) -> Option<Link> {
    let (kind, field) = match name {
        "csvDomain:fName" => (Kind::Domain, Field::Key),
        "rdeCsv:fRoid" if table_kind == Kind::Host => (Kind::Host, Field::Roid),
        "csvContact:fId" => (Kind::Contact, Field::Key),
        "csvRegistrar:fId" => (Kind::Registrar, Field::Key),
        "rdeCsv:fIdnTableId" => (Kind::IdnTable, Field::Key),
        "csvNNDN:fAName" => (Kind::Nndn, Field::Key),
        _ => return None,
    };
    Some(Link {
        kind,
        role: Role::Child,
        field,
    })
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

/// Whether RFC 9022 says that a field's `isRequired` must be true, although its default is false.
pub(super) fn always_required(table: &str, field: &str) -> bool {
    matches!(
        (table, field),
        ("hostAddresses", "csvHost:fAddr" | "csvHost:fAddrVersion")
            | ("idnLanguage", "rdeCsv:fUrl")
    )
}
