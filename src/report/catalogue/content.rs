//! The rules on a deposit's XML and CSV files, up to their validity by the profile.

rules! { PROFILE:
    UNAPPROVED_EXTENSION = RDE_UNAPPROVED_EXTENSION, Error, "ICANN PDT, DataEscrowProfile; RFC 9022 §7",
        "Every element and CSV field belongs to a namespace of the approved profile.",
        "Remove the extension or, if ICANN has approved it, give its schema with --schemas.";
    UNAPPROVED_MENU_ENTRY = RDE_UNAPPROVED_EXTENSION, Error, "ICANN PDT, DataEscrowProfile; RFC 9022 §7",
        "Every menu entry is a namespace of the approved profile.",
        "Remove the extension or, if ICANN has approved it, give its schema with --schemas.";
}

rules! { XML:
    XML_MALFORMED = RDE_XML_PARSE_ERROR, Error, "XML 1.0 §2.1; Namespaces in XML §7",
        "The XML is well-formed, namespaces included.",
        "Write the deposit with an XML library, and check that it was written to its end.";
    XML_DOCTYPE = RDE_XML_PARSE_ERROR, Error, "RFC 8909 §6",
        "A deposit has no DOCTYPE: schemas define it, and no entity is ever expanded.",
        "Remove the DOCTYPE, and write out what its entities stand for.";
    CONTENT_LIMIT = RDE_LIMIT_EXCEEDED, Error, "rdecheck's limits",
        "XML depth, values, tags, comments, objects and CSV records stay within the limits.",
        "If the deposit is really like that, raise the limit with --limit NAME=VALUE.";
    NOT_A_DEPOSIT = RDE_SCHEMA_VALIDATION_ERROR, Error, "RFC 8909 §5.1",
        "The root element is deposit, in the namespace urn:ietf:params:xml:ns:rde-1.0.",
        "Check that this is the registry's deposit, in the format of RFC 8909.";
    SCHEMA_VIOLATION = RDE_SCHEMA_VALIDATION_ERROR, Error, "ICANN PDT, DataEscrowContent01 step 2",
        "The XML is valid by the schemas of the profile.",
        "RFC 9022 §5 gives each object's elements, their order and their values.";
    POLICY_ELEMENT_NOT_URI = RDE_POLICY_ELEMENT_HAS_PREDICATE, Warning, "RFC 9022 §5.8.1, §9.15",
        "A policy's element is of the type anyURI. Xerces takes a predicate as part of one, and libxml2 does not.",
        "Ask the escrow agent whether its validator takes the predicate, or leave the policy out.";
}

rules! { DEPOSIT:
    TYPE_MISMATCH = RDE_DEPOSIT_TYPE_MISMATCH, Error, "ICANN PDT, DataEscrowContent01 step 3a",
        "The deposit's type is the one in its file name: FULL for full and thin, DIFF for diff.",
        "Make the type attribute and the file name agree.";
    INCREMENTAL_AS_DIFF = RDE_INCREMENTAL_NAMED_DIFF, Warning, "ICANN PDT, DataEscrowContent02 step 3a",
        "ICANN's test for files named diff accepts the type DIFF only.",
        "Agree with the escrow agent on incremental deposits and their names.";
    WATERMARK_MISMATCH = RDE_WATERMARK_DATE_MISMATCH, Error, "ICANN PDT, DataEscrowContent01 step 3b",
        "The date part of the watermark is the date in the file name.",
        "Name the files after the watermark's date, not after the day on which they are made.";
    DELETES_IN_FULL = RDE_DELETES_IN_FULL_DEPOSIT, Error, "RFC 8909 §5.1.3",
        "A full deposit has no deletes element, not even an empty one.",
        "Leave deletes out of a full deposit.";
    PREV_ID_MISSING = RDE_PREVID_MISSING, Error, "RFC 8909 §5.1",
        "A differential deposit has a prevId.",
        "Set prevId to the id of the deposit before this one.";
}

rules! { CSV:
    CSV_FILE_MISSING = RDE_MISSING_FILES, Error, "RFC 9022 §4.6.2.1",
        "Every file that the manifest names is in the tar, or in the folder of a plain manifest.",
        "Ship each CSV file with the manifest, under the name given there.";
    CSV_DEFINITION = RDE_INVALID_CSV_DEFINITION, Error, "RFC 9022 §4.6.2.1, §5",
        "A table has the fields that RFC 9022 requires of it, and none twice that an object has once. Its types, separator, encoding, compression and checksum can be applied.",
        "Correct the table's definition in the manifest.";
    CSV_CHECKSUM = RDE_CSV_CHECKSUM_MISMATCH, Error, "RFC 9022 §4.4",
        "A file matches its cksum, which for a compressed file may be of either form.",
        "Compute the checksum from the finished file.";
    CSV_ENCODING = RDE_INVALID_CSV, Error, "RFC 9022 §4.6.2.1",
        "A file has the encoding and the compression that the manifest declares.",
        "Write the file as declared, or correct its encoding and compression attributes.";
    CSV_QUOTING = RDE_INVALID_CSV, Error, "RFC 4180 §2",
        "Quoting is strict, and lines end in LF or CRLF.",
        "Put quotes around a value with a quote, separator or line break, and double each quote in it.";
    CSV_COLUMNS = RDE_INVALID_CSV, Error, "RFC 4180 §2; RFC 9022 §4.6.2.1",
        "Each row has one value per field, and there is no header row.",
        "Write data rows only, with the fields and the separator of the manifest.";
    CSV_REQUIRED = RDE_INVALID_CSV, Error, "RFC 9022 §4.6.2.1",
        "A field that is required, or that names the row's object, is not empty.",
        "Fill the field in or, if it is optional for your registry, set isRequired=\"false\".";
    CSV_VALUE = RDE_INVALID_CSV, Error, "RFC 9022 §4.6.2.1",
        "Each value is valid by its field's XML Schema type.",
        "Write the value as the XML model would have it.";
    CSV_TABLE_MISNAMED = RDE_CSV_TABLE_UNKNOWN, Error, "RFC 9022 §4.6.2.1, §5",
        "A table that RFC 9022 defines has exactly the name given there, and stands with its own type of object.",
        "Correct the name: a registry that is rebuilt from the deposit would lack these rows.";
    CSV_TABLE_UNKNOWN = RDE_CSV_TABLE_UNKNOWN, Warning, "RFC 9022 §4.6.2.1",
        "A table of a standard object has one of the names that RFC 9022 defines for it.",
        "Check the spelling: the rows of such a table are not taken for objects.";
    CSV_BYTE_ORDER_MARK = RDE_CSV_BYTE_ORDER_MARK, Warning, "RFC 4180 §2",
        "A UTF-8 file has no byte-order mark, which some readers take for part of the first value.",
        "Write UTF-8 without a byte-order mark.";
    FILE_NOT_NAMED = RDE_FILE_NOT_IN_MANIFEST, Warning, "RFC 9022 §4.6.2.1",
        "The tar holds no file besides the XML file and those that it names.",
        "Leave the file out, or name it in the manifest.";
}
