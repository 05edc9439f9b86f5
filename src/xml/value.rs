//! Checks a lone value, such as a CSV field, against a named type.

use super::fast::Simple;
use super::libxml2::{Attribute, Tag, Validator};
use super::schema::OWN;
use super::{Schema, XSD, XSI, collapse, is_character, wording};

const BUILT_IN: &str = "anySimpleType string normalizedString token language Name NCName NMTOKEN NMTOKENS ID IDREF \
    IDREFS QName anyURI boolean decimal float double integer nonPositiveInteger negativeInteger long int short byte \
    nonNegativeInteger unsignedLong unsignedInt unsignedShort unsignedByte positiveInteger duration dateTime time \
    date gYearMonth gYear gMonthDay gDay gMonth hexBinary base64Binary";

/// A simple type, or a complex type with simple content.
#[derive(Debug, Clone)]
pub(crate) struct ValueType {
    namespace: String,
    /// With the prefix `t`.
    qname: String,
    fast: Option<Simple>,
}

pub(crate) struct ValueChecker<'s> {
    validator: Validator<'s>,
}

impl Schema {
    /// The type of this name, if there is one and it describes a value.
    pub fn value_type(&self, namespace: &str, local: &str) -> Option<ValueType> {
        let fast = match namespace {
            XSD => BUILT_IN
                .split(' ')
                .find(|name| *name == local)
                .map(|_| self.fast.as_ref().and_then(|_| Simple::built_in(local)))?,
            _ => {
                let kind = *self
                    .model
                    .global_types
                    .get(&self.model.names.find(namespace, local)?)
                    .filter(|kind| !self.model.types[**kind].is_structure)?;
                self.fast
                    .as_ref()
                    .and_then(|checker| checker.simple(kind))
                    .cloned()
            }
        };
        Some(ValueType {
            namespace: namespace.to_owned(),
            qname: format!("t:{local}"),
            fast,
        })
    }
}

impl ValueType {
    /// Whether a collapsed value of printable ASCII is certainly valid.
    pub fn admits_plain(&self, value: &str) -> bool {
        self.fast
            .as_ref()
            .is_some_and(|simple| simple.accepts(value, value))
    }
}

impl<'s> ValueChecker<'s> {
    pub fn new(schema: &'s Schema) -> Self {
        Self {
            validator: Validator::new(&schema.compiled),
        }
    }

    /// What a value must be, if it is not valid.
    pub fn check(&mut self, kind: &ValueType, value: &str) -> Result<(), String> {
        if !value.chars().all(is_character) {
            return Err("must not hold control characters".to_owned());
        }
        if kind
            .fast
            .as_ref()
            .is_some_and(|simple| simple.accepts(value, &collapse(value)))
        {
            return Ok(());
        }
        if (&*kind.namespace, &*kind.qname) == (XSD, "t:base64Binary")
            && super::base64::length(&collapse(value)).is_none()
        {
            return Err("must be Base64".to_owned());
        }
        let attributes = [Attribute {
            namespace: XSI,
            local: "type",
            value: &kind.qname,
        }];
        self.validator.start(Tag {
            namespace: OWN,
            local: "value",
            bindings: &[("t", &kind.namespace)],
            attributes: &attributes,
        });
        // A complex type may miss its attributes here; only its content is in question.
        self.validator.complaints();
        self.validator.text(value);
        self.validator.end();
        match self.validator.complaints().first() {
            None => Ok(()),
            Some(complaint) => {
                let body = complaint
                    .message
                    .split_once("': ")
                    .map_or("", |(_, body)| body);
                Err(wording::wrong_value(body)
                    .unwrap_or_else(|| format!("must be a valid {}", &kind.qname[2..])))
            }
        }
    }
}
