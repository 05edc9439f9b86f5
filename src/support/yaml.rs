//! Loads YAML within limits, since the library's loader has none.

use std::collections::HashMap;

use yaml_rust2::parser::Parser;
use yaml_rust2::{Event, ScanError, Yaml, YamlLoader};

use super::words::{MIB, size};

/// The loader recurses for each level.
const MOST_LEVELS: usize = 64;
/// The loader copies a node for each alias of it, so a small text can take any amount of memory.
const LARGEST_DOCUMENT: u64 = 16 * MIB;
/// What a node counts besides its text.
const NODE_SIZE: u64 = 64;

/// A sequence or a mapping that has not ended yet.
struct Open {
    anchor: usize,
    size_before: u64,
}

/// The documents in a text.
pub(super) fn load(text: &str) -> Result<Vec<Yaml>, ScanError> {
    check_limits(text)?;
    YamlLoader::load_from_str(text)
}

fn check_limits(text: &str) -> Result<(), ScanError> {
    let mut parser = Parser::new_from_str(text);
    let mut open: Vec<Open> = Vec::new();
    let mut size_by_anchor: HashMap<usize, u64> = HashMap::new();
    let mut total = 0;
    loop {
        let (event, place) = parser.next_token()?;
        match event {
            Event::StreamEnd => return Ok(()),
            Event::Scalar(value, _, anchor, _) => {
                let own = NODE_SIZE + value.len() as u64;
                size_by_anchor.insert(anchor, own);
                total += own;
            }
            Event::SequenceStart(anchor, _) | Event::MappingStart(anchor, _) => {
                open.push(Open {
                    anchor,
                    size_before: total,
                });
                total += NODE_SIZE;
            }
            Event::SequenceEnd | Event::MappingEnd => {
                if let Some(ended) = open.pop() {
                    size_by_anchor.insert(ended.anchor, total - ended.size_before);
                }
            }
            Event::Alias(anchor) => total += size_by_anchor.get(&anchor).unwrap_or(&NODE_SIZE),
            _ => {}
        }
        if open.len() > MOST_LEVELS {
            let cause = format!("it is nested more than {MOST_LEVELS} deep");
            return Err(ScanError::new_string(place, cause));
        }
        if total > LARGEST_DOCUMENT {
            let cause = format!("it expands to more than {}", size(LARGEST_DOCUMENT));
            return Err(ScanError::new_string(place, cause));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::load;

    #[test]
    fn an_alias_is_resolved() {
        let documents = load("a: &list [x]\nb: *list").unwrap();
        assert_eq!(documents[0]["b"][0].as_str(), Some("x"));
    }

    #[test]
    fn deep_nesting_and_a_bomb_of_aliases_are_refused() {
        let cause = |text: &str| load(text).unwrap_err().to_string();
        assert!(cause(&"- ".repeat(100_000)).contains("nested more than 64 deep"));

        let mut bomb = "- &a0 x\n".to_owned();
        for level in 0..40 {
            bomb += &format!("- &a{} [*a{level}, *a{level}]\n", level + 1);
        }
        assert!(cause(&bomb).contains("expands to more than 16 MiB"));
    }
}
