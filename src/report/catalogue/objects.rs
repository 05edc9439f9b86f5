//! The rules on a deposit's objects: uniqueness, references and values.

rules! { UNIQUENESS:
    DOMAIN_HAS_NON_UNIQUE_NAME = RDE_DOMAIN_HAS_NON_UNIQUE_NAME, Error, "RFC 8909 §5.2",
        "No two domains have the same name, whatever its case.",
        "Escrow each object once.";
    HOST_HAS_NON_UNIQUE_NAME = RDE_HOST_HAS_NON_UNIQUE_NAME, Error, "RFC 8909 §5.2",
        "No two hosts have the same name, whatever its case.",
        "Escrow each object once.";
    CONTACT_HAS_NON_UNIQUE_ID = RDE_CONTACT_HAS_NON_UNIQUE_ID, Error, "RFC 9022 §5.3.1.1",
        "No two contacts have the same id.",
        "Escrow each object once.";
    REGISTRAR_HAS_NON_UNIQUE_ID = RDE_REGISTRAR_HAS_NON_UNIQUE_ID, Error, "RFC 9022 §5.4.1.1",
        "No two registrars have the same id.",
        "Escrow each object once.";
    IDN_TABLE_HAS_NON_UNIQUE_ID = RDE_IDN_TABLE_HAS_NON_UNIQUE_ID, Error, "RFC 9022 §5.5.1.1",
        "No two IDN tables have the same id.",
        "Escrow each object once.";
    NNDN_HAS_NON_UNIQUE_NAME = RDE_NNDN_HAS_NON_UNIQUE_NAME, Error, "RFC 8909 §5.2",
        "No two NNDNs have the same name, whatever its case.",
        "Escrow each object once.";
    NNDN_CONFLICTS_WITH_DOMAIN = RDE_NNDN_CONFLICTS_WITH_DOMAIN, Error, "RFC 9022 §5.6, §8",
        "No name is both a domain and an NNDN.",
        "Leave the NNDN out for as long as the domain exists.";
    DOMAIN_HAS_NON_UNIQUE_ROID = RDE_DOMAIN_HAS_NON_UNIQUE_ROID, Error, "RFC 5730 §2.8",
        "A domain's ROID belongs to no other object of any type.",
        "Give every object a ROID of its own.";
    HOST_HAS_NON_UNIQUE_ROID = RDE_HOST_HAS_NON_UNIQUE_ROID, Error, "RFC 5730 §2.8",
        "A host's ROID belongs to no other object of any type.",
        "Give every object a ROID of its own.";
    CONTACT_HAS_NON_UNIQUE_ROID = RDE_CONTACT_HAS_NON_UNIQUE_ROID, Error, "RFC 5730 §2.8",
        "A contact's ROID belongs to no other object of any type.",
        "Give every object a ROID of its own.";
    SPONSOR_AMBIGUOUS = RDE_REGISTRAR_HAS_NON_UNIQUE_GURID, Error, "RFC 9022 §5.1.2.1.1",
        "An IANA id by which an object names its sponsor belongs to one registrar only.",
        "Name the sponsors by fClID.";
}

rules! { REFERENCES:
    DOMAIN_HAS_INVALID_REGISTRANT = RDE_DOMAIN_HAS_INVALID_REGISTRANT, Error, "RFC 9022 §8",
        "A domain's registrant is in the registry.",
        "Escrow every contact that a domain uses.";
    DOMAIN_HAS_MISSING_CONTACT = RDE_DOMAIN_HAS_MISSING_CONTACT, Error, "RFC 9022 §8",
        "A domain's admin, tech and billing contacts are in the registry.",
        "Escrow every contact that a domain uses.";
    DOMAIN_HAS_MISSING_NAMESERVER = RDE_DOMAIN_HAS_MISSING_NAMESERVER, Error, "RFC 5731 §1.1",
        "The host objects that a domain uses, by name or by ROID, are in the registry.",
        "Escrow every host that a domain uses.";
    DOMAIN_IDN_TABLE = RDE_IDN_OBJECT_MISSING, Error, "RFC 9022 §8",
        "A domain's IDN table is in the registry.",
        "Escrow an idnTableRef for every table in use.";
    NNDN_IDN_TABLE = RDE_IDN_OBJECT_MISSING, Error, "RFC 9022 §8",
        "An NNDN's IDN table is in the registry.",
        "Escrow an idnTableRef for every table in use.";
    DOMAIN_HAS_INVALID_CLID = RDE_DOMAIN_HAS_INVALID_CLID, Error, "RFC 9022 §8",
        "The registrar that sponsors a domain is in the registry.",
        "Escrow every registrar that an object names, terminated ones too.";
    DOMAIN_HAS_INVALID_CRRR = RDE_DOMAIN_HAS_INVALID_CRRR, Error, "RFC 9022 §8",
        "The registrar that created a domain is in the registry.",
        "Escrow every registrar that an object names, terminated ones too.";
    DOMAIN_HAS_INVALID_UPRR = RDE_DOMAIN_HAS_INVALID_UPRR, Error, "RFC 9022 §8",
        "The registrar that last updated a domain is in the registry.",
        "Escrow every registrar that an object names, terminated ones too.";
    DOMAIN_HAS_INVALID_RERR = RDE_DOMAIN_HAS_INVALID_RERR, Error, "RFC 9022 §8",
        "The registrar that requested the transfer of a domain is in the registry.",
        "Escrow every registrar that an object names, terminated ones too.";
    DOMAIN_HAS_INVALID_ACRR = RDE_DOMAIN_HAS_INVALID_ACRR, Error, "RFC 9022 §8",
        "The registrar that acts on the transfer of a domain is in the registry.",
        "Escrow every registrar that an object names, terminated ones too.";
    HOST_HAS_INVALID_CLID = RDE_HOST_HAS_INVALID_CLID, Error, "RFC 9022 §8",
        "The registrar that sponsors a host is in the registry.",
        "Escrow every registrar that an object names, terminated ones too.";
    HOST_HAS_INVALID_CRRR = RDE_HOST_HAS_INVALID_CRRR, Error, "RFC 9022 §8",
        "The registrar that created a host is in the registry.",
        "Escrow every registrar that an object names, terminated ones too.";
    HOST_HAS_INVALID_UPRR = RDE_HOST_HAS_INVALID_UPRR, Error, "RFC 9022 §8",
        "The registrar that last updated a host is in the registry.",
        "Escrow every registrar that an object names, terminated ones too.";
    CONTACT_HAS_UNKNOWN_CLID = RDE_CONTACT_HAS_UNKNOWN_CLID, Error, "RFC 9022 §8",
        "The registrar that sponsors a contact is in the registry.",
        "Escrow every registrar that an object names, terminated ones too.";
    CONTACT_HAS_UNKNOWN_CRRR = RDE_CONTACT_HAS_UNKNOWN_CRRR, Error, "RFC 9022 §8",
        "The registrar that created a contact is in the registry.",
        "Escrow every registrar that an object names, terminated ones too.";
    CONTACT_HAS_UNKNOWN_UPRR = RDE_CONTACT_HAS_UNKNOWN_UPRR, Error, "RFC 9022 §8",
        "The registrar that last updated a contact is in the registry.",
        "Escrow every registrar that an object names, terminated ones too.";
    CONTACT_HAS_UNKNOWN_RERR = RDE_CONTACT_HAS_UNKNOWN_RERR, Error, "RFC 9022 §8",
        "The registrar that requested the transfer of a contact is in the registry.",
        "Escrow every registrar that an object names, terminated ones too.";
    CONTACT_HAS_UNKNOWN_ACRR = RDE_CONTACT_HAS_UNKNOWN_ACRR, Error, "RFC 9022 §8",
        "The registrar that acts on the transfer of a contact is in the registry.",
        "Escrow every registrar that an object names, terminated ones too.";
    REGISTRAR_REFERENCE = RDE_REGISTRAR_REFERENCE_MISSING, Error, "RFC 9022 §8",
        "A registrar that any other field names is in the registry.",
        "Escrow every registrar that an object names, terminated ones too.";
    DOMAIN_HAS_MISSING_CLID = RDE_DOMAIN_HAS_MISSING_CLID, Error, "RFC 9022 §5.1.2.1.1",
        "A domain has a sponsor.",
        "Fill in fClID or fGurid.";
    CONTACT_HAS_MISSING_CLID = RDE_CONTACT_HAS_MISSING_CLID, Error, "RFC 9022 §5.3.2.1.1",
        "A contact has a sponsor.",
        "Fill in fClID or fGurid.";
    HOST_HAS_MISSING_CLID = RDE_HOST_HAS_MISSING_CLID, Error, "RFC 9022 §5.2.1.1",
        "A host has a sponsor, although a CSV table is valid without the field.",
        "Add fClID or fGurid to the host table.";
    ROW_WITHOUT_PARENT = RDE_CSV_ROW_WITHOUT_PARENT, Error, "RFC 9022 §4.6.1",
        "Each row of a child table belongs to an object of the parent table.",
        "Export all tables from one snapshot, with one filter.";
    HOST_WITHOUT_DOMAIN = RDE_HOST_HAS_MISSING_DOMAIN, Warning, "RFC 5732 §1.1",
        "A host under the TLD lies in a domain of the registry.",
        "Escrow the domain or, if it is gone, delete or rename its hosts.";
    ORIGINAL_NAME_MISSING = RDE_ORIGINAL_NAME_MISSING, Warning, "RFC 9022 §5.1.1.1, §5.6.1.1",
        "The originalName of a domain or an NNDN is a domain of the registry.",
        "Escrow the original domain or, if it is gone, release its variants.";
    DELETED_OBJECT_MISSING = RDE_DELETED_OBJECT_MISSING, Warning, "RFC 8909 §5.1.3",
        "What a deposit deletes is in the registry that it builds on.",
        "Check the name, and that no earlier deposit left the object out. One that came and went between two deposits needs no delete.";
}

rules! { VALUES:
    DOMAIN_HAS_INVALID_NAME = RDE_DOMAIN_HAS_INVALID_NAME, Error, "RFC 9022 §5.1.1.1; RFC 5891 §5.4",
        "A domain's name consists of valid LDH labels or A-labels, and lies under the TLD.",
        "Write the name in lower-case letters, digits and hyphens, with A-labels and without a final dot.";
    HOST_HAS_INVALID_NAME = RDE_HOST_HAS_INVALID_NAME, Error, "RFC 5732 §2.1",
        "A host's name consists of at least two valid LDH labels or A-labels.",
        "Write the name in lower-case letters, digits and hyphens, with A-labels and without a final dot.";
    NNDN_HAS_INVALID_NAME = RDE_NNDN_HAS_INVALID_NAME, Error, "RFC 9022 §5.6.1.1",
        "An NNDN's name consists of valid LDH labels or A-labels, and lies under the TLD.",
        "Write the name in lower-case letters, digits and hyphens, with A-labels and without a final dot.";
    UNAME_MISMATCH = RDE_UNAME_MISMATCH, Error, "RFC 9022 §5.1.1.1, §5.6.1.1",
        "A uName is the Unicode form of its name.",
        "Derive uName from the whole A-label name.";
    HOST_HAS_INVALID_IP_ADDRESS = RDE_HOST_HAS_INVALID_IP_ADDRESS, Error, "RFC 9022 §4.5",
        "A host's addresses are IP addresses of the version stated.",
        "Write IPv4 as four numbers, and mark IPv6 with \"v6\".";
    DOMAIN_HAS_INVALID_HOST_ATTRIBUTE = RDE_DOMAIN_HAS_INVALID_HOST_ATTRIBUTE, Error, "RFC 5731 §1.1; RFC 9022 §4.5",
        "A host attribute has a valid name and valid addresses.",
        "Correct the name server's name or address.";
    DOMAIN_HAS_MISSING_ROID = RDE_DOMAIN_HAS_MISSING_ROID, Error, "RFC 5730 §2.8",
        "A domain has a ROID.",
        "Fill in fRoid.";
    HOST_HAS_MISSING_ROID = RDE_HOST_HAS_MISSING_ROID, Error, "RFC 5730 §2.8",
        "A host has a ROID.",
        "Fill in fRoid.";
    CONTACT_HAS_MISSING_ROID = RDE_CONTACT_HAS_MISSING_ROID, Error, "RFC 5730 §2.8",
        "A contact has a ROID.",
        "Fill in fRoid.";
    DOMAIN_HAS_MALFORMED_ROID = RDE_DOMAIN_HAS_INVALID_ROID, Error, "RFC 5730 §2.8",
        "A domain's ROID has the form that EPP gives it, whatever a CSV manifest allows.",
        "Write the ROID like D123-EXAMPLE.";
    HOST_HAS_MALFORMED_ROID = RDE_HOST_HAS_INVALID_ROID, Error, "RFC 5730 §2.8",
        "A host's ROID has the form that EPP gives it, whatever a CSV manifest allows.",
        "Write the ROID like D123-EXAMPLE.";
    CONTACT_HAS_MALFORMED_ROID = RDE_CONTACT_HAS_INVALID_ROID, Error, "RFC 5730 §2.8",
        "A contact's ROID has the form that EPP gives it, whatever a CSV manifest allows.",
        "Write the ROID like D123-EXAMPLE.";
    DOMAIN_HAS_MALFORMED_STATUS = RDE_DOMAIN_HAS_INVALID_STATUS, Error, "RFC 9022 §5.1.1.1",
        "A domain has at most 11 statuses, each one that EPP defines, whatever a CSV manifest allows.",
        "Escrow the statuses as EPP's info would give them.";
    HOST_HAS_MALFORMED_STATUS = RDE_HOST_HAS_INVALID_STATUS, Error, "RFC 9022 §5.2.1.1",
        "A host has at most 7 statuses, each one that EPP defines, whatever a CSV manifest allows.",
        "Escrow the statuses as EPP's info would give them.";
    CONTACT_HAS_MALFORMED_STATUS = RDE_CONTACT_HAS_INVALID_STATUS, Error, "RFC 9022 §5.3.1.1",
        "A contact has at most 7 statuses, each one that EPP defines, whatever a CSV manifest allows.",
        "Escrow the statuses as EPP's info would give them.";
    DOMAIN_HAS_MALFORMED_CRDATE = RDE_DOMAIN_HAS_INVALID_CRDATE, Error, "RFC 9022 §5.1.1.1",
        "A domain's creation date is a date and time, whatever a CSV manifest allows.",
        "Write the date like 2026-01-31T12:00:00Z.";
    DOMAIN_HAS_MALFORMED_EXDATE = RDE_DOMAIN_HAS_INVALID_EXDATE, Error, "RFC 9022 §5.1.1.1",
        "A domain's expiry date is a date and time, whatever a CSV manifest allows.",
        "Write the date like 2026-01-31T12:00:00Z.";
    CONTACT_HAS_MALFORMED_CC = RDE_CONTACT_HAS_INVALID_CC, Error, "RFC 9022 §5.3.1.1",
        "Each address of a contact has a country code of two characters, whatever a CSV manifest allows.",
        "Use the country's two capital letters, such as GB.";
    CONTACT_HAS_MISSING_EMAIL = RDE_CONTACT_HAS_INVALID_EMAIL, Error, "RFC 9022 §5.3.1.1",
        "A contact has an e-mail address, whatever a CSV manifest allows.",
        "Fill in fEmail.";
    REGISTRAR_HAS_INVALID_ID = RDE_REGISTRAR_HAS_INVALID_ID, Error, "RFC 9022 §5.4.1.1",
        "A registrar's id has 3 to 16 characters, whatever a CSV manifest allows.",
        "Use the registrar's EPP client id.";
    REGISTRAR_HAS_INVALID_NAME = RDE_REGISTRAR_HAS_INVALID_NAME, Error, "RFC 9022 §5.4.1.1",
        "A registrar's name has 1 to 255 characters, whatever a CSV manifest allows.",
        "Escrow the registrar's name, shortened if need be.";
    REGISTRAR_HAS_MALFORMED_GURID = RDE_REGISTRAR_HAS_INVALID_GURID, Error, "RFC 9022 §5.4.1.1",
        "A registrar's IANA id is a whole number from 1, whatever a CSV manifest allows.",
        "Write the number alone.";
    DOMAIN_HAS_INVALID_ROWS = RDE_DOMAIN_HAS_INVALID_ROWS, Error, "RFC 9022 §5.1.1.1",
        "The CSV rows of a domain hold what the XML model requires, as often as it allows and of its types, whatever the manifest allows.",
        "Write the values as the XML model would have them.";
    HOST_HAS_INVALID_ROWS = RDE_HOST_HAS_INVALID_ROWS, Error, "RFC 9022 §5.2.1.1",
        "The CSV rows of a host hold what the XML model requires, as often as it allows and of its types, whatever the manifest allows.",
        "Write the values as the XML model would have them.";
    CONTACT_HAS_INVALID_ROWS = RDE_CONTACT_HAS_INVALID_ROWS, Error, "RFC 9022 §5.3.1.1",
        "The CSV rows of a contact hold what the XML model requires, as often as it allows and of its types, whatever the manifest allows.",
        "Write the values as the XML model would have them.";
    REGISTRAR_HAS_INVALID_ROWS = RDE_REGISTRAR_HAS_INVALID_ROWS, Error, "RFC 9022 §5.4.1.1",
        "The CSV rows of a registrar hold what the XML model requires, as often as it allows and of its types, whatever the manifest allows.",
        "Write the values as the XML model would have them.";
    IDN_TABLE_HAS_INVALID_ROWS = RDE_IDN_OBJECT_INVALID, Error, "RFC 9022 §5.5.1.1",
        "The CSV rows of an IDN table hold what the XML model requires, as often as it allows and of its types, whatever the manifest allows.",
        "Write the values as the XML model would have them.";
    NNDN_HAS_INVALID_ROWS = RDE_NNDN_HAS_INVALID_ROWS, Error, "RFC 9022 §5.6.1.1",
        "The CSV rows of an NNDN hold what the XML model requires, as often as it allows and of its types, whatever the manifest allows.",
        "Write the values as the XML model would have them.";
    HOST_HAS_MISSING_IP_ADDRESS = RDE_HOST_HAS_MISSING_IP_ADDRESS, Warning, "RFC 5732 §1.1",
        "A host under the TLD has an address.",
        "Escrow the glue addresses of hosts under the TLD.";
    DOMAIN_HAS_MISSING_STATUS = RDE_DOMAIN_HAS_MISSING_STATUS, Error, "RFC 5731 §2.3",
        "A domain has a status.",
        "Give each domain a row in domainStatuses, with \"ok\" if nothing else.";
    HOST_HAS_MISSING_STATUS = RDE_HOST_HAS_MISSING_STATUS, Error, "RFC 5732 §2.3",
        "A host has a status.",
        "Give each host a row in hostStatuses, with \"ok\" if nothing else.";
    CONTACT_HAS_MISSING_STATUS = RDE_CONTACT_HAS_MISSING_STATUS, Error, "RFC 5733 §2.2",
        "A contact has a status.",
        "Give each contact a row in contactStatuses, with \"ok\" if nothing else.";
    DOMAIN_HAS_INVALID_STATUS = RDE_DOMAIN_HAS_INVALID_STATUS, Warning, "RFC 5731 §2.3",
        "A domain has no statuses that exclude each other.",
        "Escrow the statuses as EPP's info would give them.";
    HOST_HAS_INVALID_STATUS = RDE_HOST_HAS_INVALID_STATUS, Warning, "RFC 5732 §2.3",
        "A host has no statuses that exclude each other.",
        "Escrow the statuses as EPP's info would give them.";
    CONTACT_HAS_INVALID_STATUS = RDE_CONTACT_HAS_INVALID_STATUS, Warning, "RFC 5733 §2.2",
        "A contact has no statuses that exclude each other.",
        "Escrow the statuses as EPP's info would give them.";
    DOMAIN_HAS_INVALID_CRDATE = RDE_DOMAIN_HAS_INVALID_CRDATE, Warning, "ICANN RST v2.0, rde-07",
        "A domain was created before the watermark.",
        "Take the watermark and the objects from one snapshot.";
    DOMAIN_HAS_INVALID_EXDATE = RDE_DOMAIN_HAS_INVALID_EXDATE, Warning, "ICANN RST v2.0, rde-07",
        "A domain expires after the watermark, unless it is pendingDelete.",
        "Renew the domain, or give it the status pendingDelete.";
    DATES_OUT_OF_ORDER = RDE_DATES_OUT_OF_ORDER, Warning, "RFC 9022 §5",
        "An object expires, is updated and is transferred no earlier than it is created.",
        "Check the dates and their time zones.";
    CONTACT_HAS_MULTIPLE_POSTALINFO_TYPES = RDE_CONTACT_HAS_MULTIPLE_POSTALINFO_TYPES, Warning, "RFC 5733 §2.4",
        "A contact has at most one address of each type, int and loc.",
        "Keep one address per type.";
    CONTACT_HAS_MISSING_POSTALINFO = RDE_CONTACT_HAS_MISSING_POSTALINFO, Error, "RFC 9022 §5.3.1.1",
        "A contact has a name and an address.",
        "Give each contact a row in contactPostal.";
    INT_ADDRESS_NOT_ASCII = RDE_INT_ADDRESS_NOT_ASCII, Warning, "RFC 9022 §4.6.3",
        "An address of the type int is in ASCII.",
        "Escrow the address as type loc, or transliterate it.";
    CONTACT_HAS_INVALID_CC = RDE_CONTACT_HAS_INVALID_CC, Warning, "RFC 9022 §4.2",
        "A contact's country is a code of ISO 3166-1.",
        "Use the country's two capital letters, such as GB.";
    CONTACT_HAS_INVALID_EMAIL = RDE_CONTACT_HAS_INVALID_EMAIL, Warning, "RFC 5322 §3.4.1",
        "A contact's e-mail address is well-formed.",
        "Correct the address.";
    REGISTRAR_HAS_INVALID_CC = RDE_REGISTRAR_HAS_INVALID_CC, Warning, "RFC 9022 §4.2",
        "A registrar's country is a code of ISO 3166-1.",
        "Use the country's two capital letters, such as GB.";
    REGISTRAR_HAS_INVALID_EMAIL = RDE_REGISTRAR_HAS_INVALID_EMAIL, Warning, "RFC 5322 §3.4.1",
        "A registrar's e-mail address is well-formed.",
        "Correct the address.";
    CONTACTS_IN_THIN_FILE = RDE_CONTACTS_IN_THIN_FILE, Warning, "Registry Agreement, Specification 4 §3.1.1",
        "A thin file holds no contacts, which are personal data that it does not need.",
        "Leave the contacts out of a thin file.";
    PREVID_IN_FULL_DEPOSIT = RDE_PREVID_IN_FULL_DEPOSIT, Warning, "RFC 8909 §5.1",
        "A full deposit has no prevId.",
        "Leave prevId out of a full deposit.";
    WATERMARK_NOT_UTC = RDE_WATERMARK_NOT_UTC, Warning, "RFC 8909 §4.1",
        "The watermark is in UTC, and ends in Z.",
        "Write the watermark like 2026-01-31T00:00:00Z.";
    ENCODING_NOT_UTF8 = RDE_ENCODING_NOT_UTF8, Warning, "RFC 8909 §7",
        "The XML and CSV files are in UTF-8.",
        "Write the file in UTF-8.";
}
