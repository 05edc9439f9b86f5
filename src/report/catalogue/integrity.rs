//! The rules on a deposit as a whole: header, counts, policy and chain.

rules! { HEADER:
    HEADER_MISSING = RDE_HEADER_MISSING, Error, "RFC 9022 §5.9",
        "A deposit has a header.",
        "Add an rdeHeader:header with the TLD and a count per object type.";
    HEADER_TWICE = RDE_HEADER_DUPLICATED, Error, "RFC 9022 §5.9",
        "A deposit has only one header.",
        "Merge the headers into one.";
    HEADER_TLD = RDE_HEADER_TLD_MISMATCH, Error, "RFC 9022 §5.9.1",
        "The header names the deposit's TLD, as an A-label.",
        "Write the TLD's A-label in the header, without a dot.";
    NOT_IN_MENU = RDE_UNEXPECTED_OBJECT, Error, "RFC 8909 §5.1.2",
        "The menu lists the namespace of every object in contents and deletes; header and policy may be left out.",
        "Add the namespace to rdeMenu.";
    WATERMARK_IN_FUTURE = RDE_WATERMARK_IN_FUTURE, Error, "RFC 9022 §8",
        "The watermark is at most 15 minutes ahead of the clock. With --as-of, its UTC day is no later than that day.",
        "Set the watermark to the moment of the database snapshot.";
    EPP_PARAMS_TWICE = RDE_MULTIPLE_EPP_PARAMS_OBJECTS, Error, "RFC 9022 §5.7",
        "There is at most one EPP parameters object.",
        "Escrow one eppParams object.";
    EPP_PARAMS_DROPPED = RDE_EPP_PARAMS_DROPPED, Error, "RFC 9022 §8",
        "Once a registry has escrowed an EPP parameters object, its later full deposits have one too.",
        "Keep the eppParams object in every full deposit.";
    MIXED_MODELS = RDE_OBJECT_HAS_MIXED_TYPES, Error, "RFC 9022 §2",
        "Each type of object is escrowed in one model, XML or CSV.",
        "Move all objects of this type to one model.";
    HEADER_UNFIT_FOR_REPORT = RDE_HEADER_UNFIT_FOR_REPORT, Warning, "draft-lozano-icann-registry-interfaces",
        "ICANN accepts a report with this header: it counts domains in one model, repeats no count, and each rcdn is a valid name in the TLD.",
        "Correct the header's counts. ICANN refuses a report that copies them as they are.";
}

rules! { COUNTS:
    COUNT_MISMATCH = RDE_OBJECT_COUNT_MISMATCH, Error, "RFC 9022 §5.9.1, §8",
        "Each count in the header is the number of such objects in the registry, within its rcdn and registrarId.",
        "Count the objects as they are written, from the same snapshot. A differential deposit counts the whole registry.";
    NOT_COUNTED = RDE_UNEXPECTED_OBJECT, Error, "RFC 9022 §5.9",
        "The header counts every object that is present; header and policy need no count.",
        "Add a count for these objects to the header.";
}

rules! { POLICY:
    POLICY_BROKEN = RDE_POLICY_ELEMENT_MISSING, Error, "RFC 9022 §5.8, §8",
        "Whatever a policy's scope selects has the element that the policy requires.",
        "Escrow the element, or drop a policy that the registry does not keep.";
    POLICY_INVALID = RDE_POLICY_OBJECT_INVALID, Error, "RFC 9022 §5.8.1",
        "A policy names elements of the profile, by prefixes that can be resolved.",
        "Write a policy like scope=\"//rde:deposit/rde:contents/rdeDomain:domain\" element=\"rdeDomain:registrant\".";
    POLICY_UNSUPPORTED = RDE_POLICY_NOT_EVALUATED, Warning, "RFC 9022 §5.8.1",
        "rdecheck evaluates paths of names, *, / and //, and unions of them. Any other XPath leaves the case incomplete.",
        "Write the scope as a plain path from the root, or check this policy by other means.";
    POLICY_SELECTS_NOTHING = RDE_POLICY_SELECTS_NOTHING, Warning, "RFC 9022 §5.8.1",
        "A scope that ends in an element of the deposit leads to that element.",
        "Check the steps of the path: objects stand at /rde:deposit/rde:contents.";
    POLICY_PREFIX = RDE_POLICY_PREFIX_UNDECLARED, Warning, "RFC 9022 §5.8.1",
        "A policy's prefixes are declared where it stands. Otherwise those usual in RFC 9022 are assumed.",
        "Declare the prefix on the policy or on the root element.";
}

rules! { CHAIN:
    CHAIN_LINK = RDE_CHAIN_PREVID_MISMATCH, Error, "RFC 8909 §5.1",
        "A differential deposit's prevId is the id of the deposit before it.",
        "Supply the deposit that is missing between them, or correct prevId.";
    CHAIN_PREVIOUS_NOT_GIVEN = RDE_CHAIN_PREVID_NOT_GIVEN, Warning, "RFC 8909 §2, §5.1",
        "An incremental deposit needs only its full one, but its prevId names a deposit of its chain.",
        "Check that the full deposit which was given is the last one before this deposit.";
    CHAIN_ORDER = RDE_CHAIN_WATERMARK_NOT_RISING, Error, "RFC 8909 §5.2",
        "Each deposit's watermark is later than that of the deposit that it builds on.",
        "Check the watermarks: a registry is rebuilt in their order.";
    CHAIN_ID_REUSED = RDE_CHAIN_ID_REUSED, Warning, "RFC 8909 §5.1",
        "Each deposit has an id of its own.",
        "Give every deposit a new id, or prevId cannot show a gap.";
    CHAIN_SUPERSEDED = RDE_CHAIN_SUPERSEDED, Note, "RFC 8909 §5.1",
        "A deposit that a later revision supersedes keeps its own verdict, and the report names that revision.",
        "";
    CHAIN_REBUILT = RDE_CHAIN_REBUILT, Note, "RFC 8909 §5.2",
        "The report names the deposits from which the registry was rebuilt.",
        "";
}

rules! { REPORT:
    REPORT_INVALID = RDE_REPORT_INVALID, Error, "draft-lozano-icann-registry-interfaces",
        "The registry's report is a valid rdeReport.",
        "Let rdecheck pack --report write it.";
    REPORT_REFUSED = RDE_REPORT_REFUSED, Error, "draft-lozano-icann-registry-interfaces",
        "ICANN accepts the report: it has version 1, no date in the future, the right TLD, and the kind FULL on a Sunday. It counts domains in one model, repeats no count, and each rcdn is a valid name in the TLD.",
        "Correct the report, or let rdecheck pack --report write it.";
    REPORT_DIFFERS = RDE_REPORT_DIFFERS_FROM_DEPOSIT, Error, "draft-lozano-icann-registry-interfaces",
        "The report's id, kind, resend, watermark, TLD and counts are those of the deposit.",
        "Make the report from the deposit's own header, as rdecheck pack --report does.";
}
