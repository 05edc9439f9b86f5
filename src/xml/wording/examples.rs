//! A valid value for each pattern of the bundled schemas, and for the common built-in types.

pub(super) struct Example {
    /// The patterns, or the local names of the types, that it stands for.
    of: &'static [&'static str],
    pub noun: &'static str,
    pub value: &'static str,
    pub help: &'static str,
}

pub(super) const DIGITS_ALONE: &str =
    "Write only digits, with no unit, fraction or thousands separator.";

static PATTERNS: &[Example] = &[
    Example {
        of: &[r"(\+[0-9]{1,3}\.[0-9]{1,14})?"],
        noun: "a telephone number",
        value: "+46.81234567",
        help: "Write a plus sign, the country code, a dot and the number, with no spaces or hyphens.",
    },
    Example {
        of: &[r"(\w|_){1,80}-\w{1,8}"],
        noun: "a ROID",
        value: "D123-EXAMPLE",
        help: "Write up to 80 letters, digits or underscores, a hyphen, and the repository's id \
               of up to 8 letters or digits.",
    },
    Example {
        of: &[r"\w{1,13}"],
        noun: "a deposit id",
        value: "20260131001",
        help: "Write 1 to 13 letters or digits, with no hyphen or underscore.",
    },
    Example {
        of: &[r"[1-9]+\.[0-9]+"],
        noun: "a version",
        value: "1.0",
        help: "Write 1.0, which is the only version.",
    },
];

static TYPES: &[Example] = &[
    Example {
        of: &["dateTime"],
        noun: "a date and time",
        value: "2026-01-31T12:00:00Z",
        help: "Write a real date as YYYY-MM-DD, then T, the time as hh:mm:ss, and Z for UTC.",
    },
    Example {
        of: &["date"],
        noun: "a date",
        value: "2026-01-31",
        help: "Write a real date as YYYY-MM-DD, with no time.",
    },
    Example {
        of: &["time"],
        noun: "a time",
        value: "12:00:00Z",
        help: "Write hours, minutes and seconds, with two digits each.",
    },
    Example {
        of: &["duration"],
        noun: "a duration",
        value: "P1Y6M",
        help: "Write a P, and then each number before its unit: Y, M or D.",
    },
    Example {
        of: &["integer", "long", "int", "short", "byte"],
        noun: "a whole number",
        value: "42",
        help: DIGITS_ALONE,
    },
    Example {
        of: &["decimal", "float", "double"],
        noun: "a number",
        value: "12.50",
        help: "Use a dot as the decimal point, and no unit or thousands separator.",
    },
    Example {
        of: &["hexBinary"],
        noun: "pairs of hexadecimal digits",
        value: "49FD46E6",
        help: "Write two digits for each byte, with no spaces, colons or 0x.",
    },
    Example {
        of: &["anyURI"],
        noun: "a URI",
        value: "https://registry.example/policy",
        help: "Percent-encode the characters that a URI cannot hold, such as % as %25.",
    },
    Example {
        of: &["language"],
        noun: "a language tag",
        value: "pt-BR",
        help: "Write the language's code, such as en, and a hyphen before any region.",
    },
];

pub(super) fn of_pattern(pattern: &str) -> Option<&'static Example> {
    PATTERNS.iter().find(|its| its.of.contains(&pattern))
}

pub(super) fn of_type(local: &str) -> Option<&'static Example> {
    TYPES.iter().find(|its| its.of.contains(&local))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::xml::{DEPOSIT_SCHEMAS, INTERFACE_SCHEMAS, Schema, ValueChecker, XSD};

    /// Asserts that a type admits the example, and names it when it refuses a value.
    fn assert_fits(schema: &Schema, namespace: &str, local: &str, example: &Example) {
        let value_type = schema.value_type(namespace, local).unwrap();
        let mut checker = ValueChecker::new(schema);
        assert!(checker.check(&value_type, example.value).is_ok(), "{local}");
        let words = checker.check(&value_type, "% ?").unwrap_err().words;
        assert!(words.ends_with(example.value), "{local}: {words}");
    }

    #[test]
    fn every_bundled_pattern_has_an_example_that_is_valid() {
        let bundled = [DEPOSIT_SCHEMAS, INTERFACE_SCHEMAS].concat();
        let schema = Schema::load(&bundled, None).unwrap();
        let mut patterns = 0;
        for (file, text) in bundled {
            let document = roxmltree::Document::parse(text).unwrap();
            let namespace = document.root_element().attribute("targetNamespace");
            let nodes = document.descendants();
            for facet in nodes.filter(|node| node.has_tag_name((XSD, "pattern"))) {
                let pattern = facet.attribute("value").unwrap();
                let example = of_pattern(pattern).unwrap_or_else(|| panic!("{file}: {pattern}"));
                let local = facet.ancestors().find_map(|node| node.attribute("name"));
                assert_fits(&schema, namespace.unwrap(), local.unwrap(), example);
                patterns += 1;
            }
        }
        assert!(patterns >= PATTERNS.len());
    }

    #[test]
    fn the_example_of_each_built_in_type_is_valid() {
        let schema = Schema::load(DEPOSIT_SCHEMAS, None).unwrap();
        for example in TYPES {
            for local in example.of {
                assert_fits(&schema, XSD, local, example);
            }
        }
    }

    #[test]
    fn a_derived_type_is_explained_by_its_base() {
        let schema = Schema::load(DEPOSIT_SCHEMAS, None).unwrap();
        let namespace = "urn:ietf:params:xml:ns:secDNS-1.1";
        assert_fits(
            &schema,
            namespace,
            "maxSigLifeType",
            of_type("int").unwrap(),
        );
    }
}
