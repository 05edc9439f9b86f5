//! Checks a lone value, such as a CSV field, against a named type.

use super::fast::SimpleType;
use super::libxml2::{Attribute, StartTag, Validator};
use super::schema::VALUE_NAMESPACE;
use super::{Schema, Wanted, XSD, base64, collapse, is_character, wording};

/// The local names of XML Schema's own simple types.
const BUILT_IN: &str = "anySimpleType string normalizedString token language Name NCName NMTOKEN \
    NMTOKENS ID IDREF IDREFS QName anyURI boolean decimal float double integer nonPositiveInteger \
    negativeInteger long int short byte nonNegativeInteger unsignedLong unsignedInt unsignedShort \
    unsignedByte positiveInteger duration dateTime time date gYearMonth gYear gMonthDay gDay \
    gMonth hexBinary base64Binary";

/// The prefix under which a type is named to the validator.
const PREFIX: &str = "t";

/// A simple type, or a complex type with simple content.
#[derive(Debug, Clone)]
pub(crate) struct ValueType {
    namespace: String,
    /// Its name with `PREFIX`.
    qname: String,
    /// The fast path's form of it, if there is one.
    fast: Option<SimpleType>,
}

/// Checks values one after another. It asks libxml2 about those that are not certainly valid.
pub(crate) struct ValueChecker<'s> {
    schema: &'s Schema,
    validator: Validator<'s>,
}

impl Schema {
    /// The type of this name, if there is one and it describes a value.
    pub fn value_type(&self, namespace: &str, local: &str) -> Option<ValueType> {
        let checker = self.fast.as_ref();
        let fast = if namespace == XSD {
            if !BUILT_IN.split(' ').any(|name| name == local) {
                return None;
            }
            checker.and_then(|_| SimpleType::built_in(local))
        } else {
            let type_id = self.model.global_type(namespace, local)?;
            if self.model.types[type_id].is_structure {
                return None;
            }
            checker.and_then(|checker| checker.simple(type_id)).cloned()
        };
        Some(ValueType {
            namespace: namespace.to_owned(),
            qname: format!("{PREFIX}:{local}"),
            fast,
        })
    }
}

impl ValueType {
    /// Whether a collapsed value of printable ASCII is certainly valid.
    #[inline]
    pub fn admits_plain(&self, value: &str) -> bool {
        self.fast
            .as_ref()
            .is_some_and(|simple| simple.accepts(value, value))
    }

    fn local(&self) -> &str {
        &self.qname[PREFIX.len() + 1..]
    }
}

impl<'s> ValueChecker<'s> {
    pub fn new(schema: &'s Schema) -> Self {
        Self {
            schema,
            validator: Validator::new(&schema.compiled),
        }
    }

    /// Checks a value. The error says what it must be.
    pub fn check(&mut self, value_type: &ValueType, value: &str) -> Result<(), Wanted> {
        if !value.chars().all(is_character) {
            let help = "Remove the control characters from the value in the registry. XML cannot contain them.";
            return Err(Wanted::new("must not hold control characters", help));
        }
        if let Some(simple) = &value_type.fast
            && simple.accepts(value, &collapse(value))
        {
            return Ok(());
        }
        // libxml2's own `base64Binary` skips characters that do not belong in it.
        let is_base64 = value_type.namespace == XSD && value_type.local() == "base64Binary";
        if is_base64 && base64::length(&collapse(value)).is_none() {
            return Err(Wanted::base64());
        }
        self.validate(value_type, value)
    }

    /// Has libxml2 validate the value as the text of our own element `value`.
    fn validate(&mut self, value_type: &ValueType, value: &str) -> Result<(), Wanted> {
        self.validator.start(StartTag {
            namespace: VALUE_NAMESPACE,
            local: "value",
            bindings: &[(PREFIX, &value_type.namespace)],
            attributes: &[Attribute::xsi_type(&value_type.qname)],
        });
        // A complex type may miss its attributes here; only its content is in question.
        self.validator.take_errors();
        self.validator.text(value);
        self.validator.end();
        let errors = self.validator.take_errors();
        let Some(error) = errors.first() else {
            return Ok(());
        };
        let wanted = error
            .body()
            .and_then(|body| wording::wanted(body, &self.schema.model));
        Err(wanted.unwrap_or_else(|| Wanted::valid(value_type.local())))
    }
}
