//! Turns the faults that the XML reader finds into findings.

use super::metadata::POLICY;
use super::object::Origin;
use super::profile::UNAPPROVED_EXTENSION;
use super::{Manifest, located, with_help, xml};
use crate::escrow::cases::{pdt, rst2};
use crate::report::Reported::{ErrorAs, In};
use crate::report::{Findings, Rule, Severity};
use crate::xml::{Element, Fault, FaultKind, Schema, Source, ValueChecker, XSD};

pub(super) static RULES: &[&Rule] = &[
    &XML_MALFORMED,
    &XML_DOCTYPE,
    &CONTENT_LIMIT,
    &SCHEMA_VIOLATION,
    &POLICY_ELEMENT_NOT_URI,
];

static XML_MALFORMED: Rule = Rule {
    code: "RDE_XML_PARSE_ERROR",
    severity: Severity::Error,
    statement: "The XML is well-formed, and uses namespaces correctly.",
    source: "XML 1.0 §2.1; Namespaces in XML §7",
    remedy: "Write the deposit with an XML library, and check that the file is complete.",
    cases: &[In(&pdt::CONTENT), In(&rst2::RDE_04)],
};

static XML_DOCTYPE: Rule = Rule {
    code: "RDE_XML_PARSE_ERROR",
    severity: Severity::Error,
    statement: "A deposit has no DOCTYPE. It is defined by schemas, and rdecheck never expands entities.",
    source: "RFC 8909 §6",
    remedy: "Remove the DOCTYPE, and replace each of its entities with the text itself.",
    cases: &[In(&pdt::CONTENT), In(&rst2::RDE_04)],
};

pub(super) static CONTENT_LIMIT: Rule = Rule {
    code: "RDE_LIMIT_EXCEEDED",
    severity: Severity::Error,
    statement: "The XML's depth, and the size of each value, tag, comment, object and CSV row, stay within rdecheck's limits.",
    source: "rdecheck's limits",
    remedy: "If the deposit is correct, raise the limit with --limit NAME=VALUE.",
    cases: &[
        In(&pdt::CONTENT),
        ErrorAs(&rst2::RDE_04, "RDE_XML_PARSE_ERROR"),
    ],
};

static SCHEMA_VIOLATION: Rule = Rule {
    code: "RDE_SCHEMA_VALIDATION_ERROR",
    severity: Severity::Error,
    statement: "The XML is valid against the approved schemas (the profile).",
    source: "ICANN PDT, DataEscrowContent01 step 2",
    remedy: "Compare the object with RFC 9022 §5, which gives its elements, their order and their values.",
    cases: &[In(&pdt::CONTENT), In(&rst2::RDE_04)],
};

static POLICY_ELEMENT_NOT_URI: Rule = Rule {
    code: "RDE_POLICY_ELEMENT_HAS_PREDICATE",
    severity: Severity::Warning,
    statement: "A policy's element attribute has no predicate such as [@type='tech']. Its type is anyURI, in which Xerces accepts a predicate and libxml2 does not.",
    source: "RFC 9022 §5.8.1, §9.15",
    remedy: "Ask the escrow agent whether its validator accepts the predicate, or remove the policy.",
    cases: &[In(&pdt::CONTENT), In(&rst2::RDE_04)],
};

/// Reports a file whose first bytes contradict the encoding that it declares.
pub(super) fn check_declared_encoding(head: &[u8], manifest: &Manifest, findings: &mut Findings) {
    if let Some(message) = crate::xml::encoding_mismatch(head) {
        findings.add(&XML_MALFORMED, manifest.at(1, message));
    }
}

/// Reports a fault. `object` is the child of `contents` or `deletes` that it lies in, if any.
pub(super) fn report(
    fault: &Fault,
    object: Option<Element<'_>>,
    source: Source<'_>,
    origin: &Origin,
    schema: &Schema,
    findings: &mut Findings,
) {
    if object.is_some_and(|object| is_predicate_fault(fault, object, schema)) {
        let message = "the policy's element has a predicate, which some validators refuse";
        findings.add_with(&POLICY_ELEMENT_NOT_URI, || {
            let detail = origin
                .detail(fault.line, None, message.to_owned())
                .object("policy".to_owned());
            located(detail, source.of_fault(fault))
        });
        return;
    }
    let rule = match fault.kind {
        FaultKind::Invalid | FaultKind::Unverifiable => &SCHEMA_VIOLATION,
        FaultKind::Foreign => &UNAPPROVED_EXTENSION,
        FaultKind::Malformed => &XML_MALFORMED,
        FaultKind::Doctype => &XML_DOCTYPE,
        FaultKind::Limit => &CONTENT_LIMIT,
    };
    let object_type = object.map(|object| (object.namespace(), object.local()));
    findings.add_of_kind(rule, (object_type, fault.signature), || {
        let label = object.map(|object| xml::label(object, schema));
        let detail = origin
            .detail(fault.line, None, fault.message.clone())
            .object(label);
        located(with_help(detail, fault.help), source.of_fault(fault))
    });
}

/// Whether a fault is only that a policy's `element` has a predicate. libxml2 refuses the brackets
/// in an `anyURI`, and Xerces takes them.
fn is_predicate_fault(fault: &Fault, object: Element<'_>, schema: &Schema) -> bool {
    if fault.kind != FaultKind::Invalid || fault.attribute.as_deref() != Some("element") {
        return false;
    }
    let is_policy = schema
        .lineage(object.namespace(), object.local())
        .any(|(namespace, _)| namespace == POLICY);
    let path = object.attribute("element").unwrap_or_default();
    // A child's attribute of that name is another fault.
    let is_own = object
        .children()
        .all(|child| child.raw_attribute("element").is_none());
    is_policy && is_own && path.contains('[') && is_uri(&path.replace(['[', ']'], ""), schema)
}

fn is_uri(text: &str, schema: &Schema) -> bool {
    let uri_type = schema.value_type(XSD, "anyURI");
    uri_type.is_some_and(|uri_type| ValueChecker::new(schema).check(&uri_type, text).is_ok())
}
