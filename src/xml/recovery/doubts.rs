//! Has libxml2 judge the few values that the fast path doubts in an otherwise valid record.
//!
//! A fault in a value does not change what libxml2 makes of the rest of its record. So the value
//! alone draws the same errors, and a bad date in every object takes little longer than none.

use super::{RecoveringValidator, TYPE_PREFIX};
use crate::xml::fast::{Doubt, Doubted};
use crate::xml::libxml2::{Attribute, StartTag};
use crate::xml::schema::VALUE_NAMESPACE;
use crate::xml::{Element, Fault};

impl RecoveringValidator<'_> {
    /// Adds the faults of a doubted part of `record`, which is a child of the innermost element.
    pub fn judge(&mut self, record: Element<'_>, doubt: &Doubt, faults: &mut Vec<Fault>) {
        let outer_depth = self.depth;
        // The wording of a fault needs the elements around it.
        for element in record.path_to(doubt.element) {
            self.open_frame(element.namespace(), element.local(), doubt.position);
        }
        let type_name = self.schema.model.names.get(doubt.type_name);
        let qname = [TYPE_PREFIX, ":", &type_name.local].concat();
        let mut attributes = vec![Attribute::xsi_type(&qname)];
        if let Doubted::Attributes = doubt.part {
            let own = record.with_index(doubt.element).attributes();
            attributes.extend(own.map(|(local, value)| Attribute {
                namespace: "",
                local,
                value,
            }));
        }
        let validator = self.idle_validator();
        self.validators[validator].start(StartTag {
            namespace: VALUE_NAMESPACE,
            local: "value",
            bindings: &[(TYPE_PREFIX, &type_name.namespace)],
            attributes: &attributes,
        });
        // The validator misses the part that is not in doubt, and those errors are dropped.
        match &doubt.part {
            Doubted::Attributes => {
                self.report(validator, "", faults);
                self.validators[validator].end();
                self.validators[validator].take_errors();
            }
            Doubted::Value(value) => {
                self.validators[validator].take_errors();
                self.validators[validator].text(value);
                self.validators[validator].end();
                self.report(validator, value, faults);
            }
        }
        self.depth = outer_depth;
    }
}
