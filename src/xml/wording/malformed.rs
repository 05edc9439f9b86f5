//! Words a breach of well-formedness.

use libxml::bindings as c;

use super::between;
use crate::support::words::clip;
use crate::xml::libxml2::LibxmlError;
use crate::xml::source::Position;
use crate::xml::{Fault, FaultKind, Part};

pub(in crate::xml) const UNDECODABLE: &str =
    "the bytes near here are not in the file's declared encoding";
pub(in crate::xml) const BARE_AMPERSAND: &str = "an & must be written as &amp;";

/// The fault for an error in the middle of the input. `open` is the innermost open element.
pub(in crate::xml) fn malformed_at(
    error: &LibxmlError,
    open: Option<&str>,
    position: Position,
) -> Fault {
    let message = malformed(error, open);
    // The decoder runs ahead of the parser, so the position is not that of its error.
    if message == UNDECODABLE {
        return Fault::new(FaultKind::Malformed, position.line, message);
    }
    let part = match error.code as u32 {
        _ if wrong_reference(error).is_some() => Part::Reference,
        c::xmlParserErrors_XML_ERR_MISPLACED_CDATA_END => Part::CdataEnd,
        c::xmlParserErrors_XML_NS_ERR_UNDEFINED_NAMESPACE
        | c::xmlParserErrors_XML_ERR_TAG_NAME_MISMATCH
        | c::xmlParserErrors_XML_ERR_ATTRIBUTE_REDEFINED
        | c::xmlParserErrors_XML_ERR_RESERVED_XML_NAME => Part::Markup,
        _ => Part::Character,
    };
    Fault::at(FaultKind::Malformed, position, part, message)
}

fn malformed(error: &LibxmlError, open: Option<&str>) -> String {
    if let Some(message) = wrong_reference(error) {
        return message;
    }
    let message = first_line(error);
    match (error.code as u32, open) {
        (c::xmlParserErrors_XML_NS_ERR_UNDEFINED_NAMESPACE, _) => {
            let prefix = between(message, "prefix ", " ").unwrap_or("");
            format!("the prefix {} is not declared", clip(prefix))
        }
        (c::xmlParserErrors_XML_ERR_TAG_NAME_MISMATCH, Some(open)) => {
            let closing = message.rsplit(' ').next().unwrap_or("");
            format!("<{}> is closed by </{}>", clip(open), clip(closing))
        }
        (c::xmlParserErrors_XML_ERR_DOCUMENT_EMPTY, _) => {
            "the file does not start like an XML file".to_owned()
        }
        (c::xmlParserErrors_XML_ERR_DOCUMENT_END, _) => {
            "something follows the root element".to_owned()
        }
        (c::xmlParserErrors_XML_ERR_RESERVED_XML_NAME, _) => {
            "the XML declaration must be at the very start of the file".to_owned()
        }
        _ if is_control_in_cdata(error) => {
            "a control character here is not allowed in XML".to_owned()
        }
        _ if message.contains("not proper UTF-8") => {
            "these bytes are not UTF-8: convert the file, or declare its encoding".to_owned()
        }
        (c::xmlParserErrors_XML_ERR_INVALID_CHAR, _) => {
            let detail = message.rsplit(": ").next().unwrap_or(message);
            format!("a character here is not allowed in XML ({})", clip(detail))
        }
        _ if message.is_empty() => UNDECODABLE.to_owned(),
        _ => format!("the XML is not well-formed: {}", clip(message)),
    }
}

/// In CDATA, libxml2 takes a control character for a fault of the encoding, and lists its byte first.
fn is_control_in_cdata(error: &LibxmlError) -> bool {
    let bytes = error.message.split_once("\nBytes: 0x");
    bytes.is_some_and(|(_, digits)| digits.starts_with(['0', '1']))
}

/// Words an error that came when the input ran out.
pub(in crate::xml) fn cut_short(error: &LibxmlError, open: Option<&str>) -> String {
    let Some(open) = open else {
        return malformed(error, None);
    };
    // A bare `&` also makes the parser wait until the end, for a semicolon.
    wrong_reference(error)
        .unwrap_or_else(|| format!("the file ends inside <{}>: it was cut short", clip(open)))
}

/// Words an error about what follows an `&`, if it is one.
fn wrong_reference(error: &LibxmlError) -> Option<String> {
    let code = error.code as u32;
    let message = first_line(error);
    if code == c::xmlParserErrors_XML_ERR_ENTITYREF_SEMICOL_MISSING
        || message.starts_with("xmlParseEntityRef")
    {
        Some(BARE_AMPERSAND.to_owned())
    } else if code == c::xmlParserErrors_XML_ERR_UNDECLARED_ENTITY {
        let entity = clip(between(message, "'", "'").unwrap_or(""));
        Some(format!(
            "&{entity}; is not an entity that XML defines: write the character itself"
        ))
    } else {
        None
    }
}

fn first_line(error: &LibxmlError) -> &str {
    let line = error.message.lines().next().unwrap_or_default();
    line.trim_end_matches(['.', '!', ' '])
}
