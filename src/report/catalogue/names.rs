//! The rules on the names of `.ryde` and `.sig` files.

rules! { NAMES:
    NAME_FORM = RDE_INVALID_FILENAME, Error, "ICANN PDT, DataEscrowFileName01",
        "A file name has the form {TLD}_{YYYY-MM-DD}_{type}_S{part}_R{revision}.{extension}.",
        "Name the file like example_2026-01-31_full_S1_R0.ryde.";
    NAME_OF_REGISTRAR = RDE_INVALID_FILENAME, Error, "ICANN PDT, DataEscrowFileName01",
        "The file is not a registrar's, whose name starts with {IANA id}_RDE_{YYYY-MM-DD}.",
        "Keep it apart: registrar data escrow has another format, which rdecheck does not read.";
    NAME_TLD = RDE_INVALID_FILENAME, Error, "ICANN PDT, DataEscrowFileName01 step 1",
        "A file name starts with the expected TLD.",
        "Start the name with the TLD, without a dot.";
    NAME_U_LABEL = RDE_INVALID_FILENAME, Error, "ICANN PDT, DataEscrowFileName01 step 1",
        "An internationalised TLD is written as its A-label.",
        "Write the A-label in the file name.";
    NAME_DATE = RDE_INVALID_FILENAME, Error, "ICANN PDT, DataEscrowFileName01 step 2",
        "The date in a file name is a real day, written YYYY-MM-DD.",
        "Write the watermark's date as YYYY-MM-DD.";
    NAME_TOO_OLD = RDE_FILENAME_TOO_OLD, Error, "ICANN PDT, DataEscrowFileName01 step 2",
        "The date in a file name is at most 40 days old, counted in UTC days.",
        "Make a fresh deposit, or judge an old one on its own day with --as-of.";
    NAME_IN_FUTURE = RDE_FILENAME_IN_FUTURE, Error, "ICANN PDT, DataEscrowFileName01 step 2",
        "The date in a file name is no later than tomorrow.",
        "Check the clock of the machine that names the deposit.";
    NAME_TYPE = RDE_INVALID_FILENAME, Error, "ICANN PDT, DataEscrowFileName01 step 3",
        "The type in a file name is full or diff; outside the pdt suite also thin or incr.",
        "Write full or diff, as the deposit's type is.";
    NAME_PART = RDE_INVALID_FILENAME, Error, "ICANN PDT, DataEscrowFileName01 step 4",
        "The part is S and a number from 1, without leading zeros.",
        "Number the parts S1, S2, S3; a deposit in one file is S1.";
    NAME_REVISION = RDE_INVALID_FILENAME, Error, "ICANN PDT, DataEscrowFileName01 step 5",
        "The revision is R and a number from 0, without leading zeros.",
        "Write R0 for the day's first deposit, and R1, R2 for those sent again.";
    NAME_EXTENSION = RDE_INVALID_FILENAME, Error, "ICANN PDT, DataEscrowFileName01 step 6",
        "A part ends in .ryde, and its signature in .sig in place of that.",
        "Give NAME.ryde the signature NAME.sig.";
    TLD_ASSUMED = RDE_TLD_ASSUMED, Note, "ICANN PDT, DataEscrowFileName01 step 1",
        "Without --tld, the deposit's own TLD is taken as the expected one.",
        "";
}

rules! { REVISION:
    REVISION_NOT_RESEND = RDE_REVISION_DIFFERS_FROM_RESEND, Warning, "RFC 8909 §5.1",
        "The revision in the file name is the deposit's resend attribute, which is 0 if it is left out.",
        "When a deposit is made again, raise resend and the revision together.";
}
