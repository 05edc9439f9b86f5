//! The rules that only ICANN's Registry System Testing v2.0 has.

rules! { RST2:
    NOT_FULL = RDE_INVALID_FILENAME, Error, "ICANN RST v2.0, rde-01",
        "The deposit under test is a full one.",
        "Submit a full deposit to this test.";
    UNEXPECTED_OBJECT_URI = RDE_UNEXPECTED_OBJECT_URI, Error, "ICANN RST v2.0, rde-05",
        "Menu and header list no object type that ICANN's table or the registry's models exclude, and IDN tables only if the TLD has some.",
        "Make the deposit agree with the registry's model, or correct --data-model, --host-model and --idn-table.";
    MISSING_OBJECT_URI = RDE_MISSING_OBJECT_URI, Error, "ICANN RST v2.0, rde-05",
        "The header counts at least one domain, registrar and EPP parameters object, and the contacts, hosts and IDN tables that the registry's models call for.",
        "Make the deposit agree with the registry's model, or correct --data-model and --host-model.";
    MENU_AND_HEADER_URIS_DIFFER = RDE_MENU_AND_HEADER_URIS_DIFFER, Error, "ICANN RST v2.0, rde-05",
        "The menu and the header's counts list the same namespaces, apart from those of header and policy.",
        "List each object type in both, or in neither.";
    MENU_AND_HEADER_DIFFER_LITERALLY = RDE_MENU_AND_HEADER_DIFFER_LITERALLY, Warning, "ICANN RST v2.0, rde-05",
        "The namespaces of header and policy stand in both the menu and the counts, or in neither, in case ICANN compares the lists literally.",
        "Take these namespaces out of the menu and the counts.";
    DOMAIN_OBJECT_MISSING = RDE_DOMAIN_OBJECT_MISSING, Error, "ICANN RST v2.0, rde-07",
        "The deposit holds at least one domain.",
        "Create a domain before making the test deposit.";
    HOST_OBJECT_MISSING = RDE_HOST_OBJECT_MISSING, Error, "ICANN RST v2.0, rde-08",
        "The deposit holds at least one host, if hosts are objects.",
        "Create a host before making the test deposit.";
    CONTACT_OBJECT_MISSING = RDE_CONTACT_OBJECT_MISSING, Error, "ICANN RST v2.0, rde-09",
        "The deposit holds at least one contact, unless the data model is minimum.",
        "Create a contact before making the test deposit.";
    REGISTRAR_OBJECT_MISSING = RDE_REGISTRAR_OBJECT_MISSING, Error, "ICANN RST v2.0, rde-10",
        "The deposit holds at least one registrar.",
        "Create a registrar before making the test deposit.";
    DOMAIN_HAS_INVALID_ROID = RDE_DOMAIN_HAS_INVALID_ROID, Error, "ICANN RST v2.0, rde-07",
        "A domain's ROID ends in a repository id that IANA has registered.",
        "Register the repository id with IANA, or use the registered one.";
    HOST_HAS_INVALID_ROID = RDE_HOST_HAS_INVALID_ROID, Error, "ICANN RST v2.0, rde-08",
        "A host's ROID ends in a repository id that IANA has registered.",
        "Register the repository id with IANA, or use the registered one.";
    CONTACT_HAS_INVALID_ROID = RDE_CONTACT_HAS_INVALID_ROID, Error, "ICANN RST v2.0, rde-09",
        "A contact's ROID ends in a repository id that IANA has registered.",
        "Register the repository id with IANA, or use the registered one.";
    DOMAIN_HAS_MISSING_REGISTRANT = RDE_DOMAIN_HAS_MISSING_REGISTRANT, Error, "ICANN RST v2.0, rde-07",
        "Under the data model maximum, every domain has a registrant.",
        "Make the deposit agree with the registry's model, or correct --data-model and --host-model.";
    DOMAIN_HAS_MISSING_CRDATE = RDE_DOMAIN_HAS_MISSING_CRDATE, Error, "ICANN RST v2.0, rde-07",
        "A domain has a creation date.",
        "Escrow crDate.";
    DOMAIN_HAS_MISSING_EXDATE = RDE_DOMAIN_HAS_MISSING_EXDATE, Error, "ICANN RST v2.0, rde-07",
        "A domain has an expiry date.",
        "Escrow exDate.";
    DOMAIN_HAS_UNEXPECTED_HOST_OBJECTS = RDE_DOMAIN_HAS_UNEXPECTED_HOST_OBJECTS, Error, "ICANN RST v2.0, rde-07",
        "Under the host model attributes, no domain uses host objects.",
        "Make the deposit agree with the registry's model, or correct --data-model and --host-model.";
    DOMAIN_HAS_UNEXPECTED_HOST_ATTRIBUTES = RDE_DOMAIN_HAS_UNEXPECTED_HOST_ATTRIBUTES, Error, "ICANN RST v2.0, rde-07",
        "Under the host model objects, no domain uses host attributes.",
        "Make the deposit agree with the registry's model, or correct --data-model and --host-model.";
    REGISTRAR_HAS_MISSING_ID = RDE_REGISTRAR_HAS_MISSING_ID, Error, "ICANN RST v2.0, rde-10",
        "A registrar has an id, and not only an IANA id.",
        "Add fId to the registrar table.";
    REGISTRAR_HAS_MISSING_NAME = RDE_REGISTRAR_HAS_MISSING_NAME, Error, "ICANN RST v2.0, rde-10",
        "A registrar has a name that is not blank.",
        "Escrow the registrar's name.";
    REGISTRAR_HAS_MISSING_GURID = RDE_REGISTRAR_HAS_MISSING_GURID, Error, "ICANN RST v2.0, rde-10",
        "A registrar has an IANA id.",
        "Escrow gurid; IANA has reserved ids for a registry's own accounts.";
    REGISTRAR_HAS_INVALID_GURID = RDE_REGISTRAR_HAS_INVALID_GURID, Error, "ICANN RST v2.0, rde-10",
        "A registrar's IANA id is in IANA's list.",
        "Correct the id, or supply a current list with --iana-registrar-ids.";
    IDN_OBJECT_INVALID = RDE_IDN_OBJECT_INVALID, Error, "ICANN RST v2.0, rde-11",
        "An IDN table's url and urlPolicy are absolute URLs.",
        "Write the whole URL, with scheme and host.";
    IDN_OBJECT_MISSING = RDE_IDN_OBJECT_MISSING, Error, "ICANN RST v2.0, rde-11",
        "Each IDN table of the TLD is in the deposit, with its language tag as id.",
        "Escrow an idnTableRef for each table, or correct --idn-table.";
    IDN_OBJECT_UNEXPECTED = RDE_IDN_OBJECT_UNEXPECTED, Error, "ICANN RST v2.0, rde-11",
        "Each IDN table in the deposit is one of the TLD's.",
        "Use the table's language tag as its id, or correct --idn-table.";
    MISSING_EPP_PARAMS_OBJECT = RDE_MISSING_EPP_PARAMS_OBJECT, Error, "ICANN RST v2.0, rde-13",
        "The deposit holds an EPP parameters object.",
        "Escrow eppParams, with the content of the server's greeting.";
    EPP_PARAMS_UNEXPECTED_OBJURI = RDE_EPP_PARAMS_UNEXPECTED_OBJURI, Error, "ICANN RST v2.0, rde-13",
        "Each objURI is a registered object mapping that the registry's models allow.",
        "Make the deposit agree with the registry's model, or correct --data-model and --host-model.";
    EPP_PARAMS_MISSING_OBJURI = RDE_EPP_PARAMS_MISSING_OBJURI, Error, "ICANN RST v2.0, rde-13",
        "The EPP parameters list the domain mapping, and the host and contact mappings where the registry's models use them.",
        "Make the deposit agree with the registry's model, or correct --data-model and --host-model.";
    EPP_PARAMS_UNEXPECTED_EXTURI = RDE_EPP_PARAMS_UNEXPECTED_EXTURI, Error, "ICANN RST v2.0, rde-13",
        "Each extURI is in the EPP Extension Registry.",
        "Register the extension with IANA, or stop offering it.";
    EPP_PARAMS_MISSING_EXTURI = RDE_EPP_PARAMS_MISSING_EXTURI, Error, "ICANN RST v2.0, rde-13",
        "The EPP parameters list secDNS-1.1 and rgp-1.0.",
        "Offer both extensions, and list them under svcExtension.";
    POLICY_OBJECT_MISSING = RDE_POLICY_OBJECT_MISSING, Error, "ICANN RST v2.0, rde-14",
        "Under the data model maximum, the deposit has a policy.",
        "Add a policy that requires rdeDomain:registrant.";
    POLICY_OBJECT_MISSING_OBJECTS = RDE_POLICY_OBJECT_MISSING_OBJECTS, Warning, "ICANN RST v2.0, rde-14",
        "Under the data model maximum, ICANN asks for any policy, but only one that requires a registrant states that model.",
        "Add a policy that requires rdeDomain:registrant.";
    POLICY_AGAINST_MODEL = RDE_POLICY_OBJECT_INVALID, Error, "ICANN RST v2.0, rde-14",
        "Under the other data models, no policy requires a registrant.",
        "Make the deposit agree with the registry's model, or correct --data-model and --host-model.";
    ISREQUIRED_ATTRIBUTE_IS_ABSENT = RDE_ISREQUIRED_ATTRIBUTE_IS_ABSENT, Error, "ICANN RST v2.0, rde-15",
        "Under the data model maximum, the domain table's fRegistrant has isRequired.",
        "Write <rdeCsv:fRegistrant isRequired=\"true\"/>.";
    ISREQUIRED_ATTRIBUTE_IS_FALSE = RDE_ISREQUIRED_ATTRIBUTE_IS_FALSE, Error, "ICANN RST v2.0, rde-15",
        "Under the data model maximum, that attribute is true.",
        "Write <rdeCsv:fRegistrant isRequired=\"true\"/>.";
    ISREQUIRED_ATTRIBUTE_IS_TRUE = RDE_ISREQUIRED_ATTRIBUTE_IS_TRUE, Error, "ICANN RST v2.0, rde-15",
        "Under the other data models, that attribute is absent or false.",
        "Remove isRequired from fRegistrant.";
    MODEL_INFERRED = RDE_MODEL_INFERRED, Note, "ICANN RST v2.0, rde-05",
        "Without --data-model or --host-model, the model is inferred from the deposit, and the report says so.",
        "";
    REPOSITORY_IDS_NOT_CHECKED = RDE_CHECK_NOT_RUN, Note, "ICANN RST v2.0, rde-07",
        "Repository ids are looked up only if --iana-repository-ids is given; otherwise the report says so.",
        "";
    REGISTRAR_IDS_NOT_CHECKED = RDE_CHECK_NOT_RUN, Note, "ICANN RST v2.0, rde-10",
        "IANA ids are looked up only if --iana-registrar-ids is given; otherwise the report says so.",
        "";
    IDN_TABLES_NOT_CHECKED = RDE_CHECK_NOT_RUN, Note, "ICANN RST v2.0, rde-11",
        "The IDN tables are compared with the TLD's only if --idn-table is given; otherwise the report says so.",
        "";
    EXTENSIONS_NOT_CHECKED = RDE_CHECK_NOT_RUN, Note, "ICANN RST v2.0, rde-13",
        "EPP namespaces are looked up only if --epp-extensions is given; otherwise the report says so.",
        "";
}
