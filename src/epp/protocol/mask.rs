//! Keeps passwords and `authInfo` out of logs and reports.

use std::sync::LazyLock;

use regex::{Captures, Regex};

use super::Node;
use crate::xml::escape;

/// Long enough to be a valid password, so that a masked frame is as valid as the real one.
pub(crate) const MASK: &str = "********";

/// A shorter secret is not searched for in a peer's words, since it would match ordinary ones.
const SHORTEST_SECRET: usize = 4;

/// The patterns for a password element, for an `authInfo` that holds text, and for one that holds
/// an extension. Each captures the start tag, the content and the end tag. In a frame that was cut
/// short, the content runs to the end.
static SECRET: LazyLock<[Regex; 3]> = LazyLock::new(|| {
    let element = |names: &str, start: &str| {
        let name = format!(r"(?:[^\s<>:/]+:)?(?:{names})");
        Regex::new(&format!(
            r"(?s)(<{name}(?:\s(?:[^>]*[^>/])?)?>)({start}.*?)(</{name}\s*>|$)"
        ))
        .expect("the pattern is valid")
    };
    [
        element("pw|newPW", ""),
        element("authInfo", r"\s*[^\s<]"),
        element("authInfo", r"\s*<(?:!|(?:[^\s<>:/]+:)?ext[\s>])"),
    ]
});

/// Remembers the secrets that have crossed the wire, and masks them where a server repeats them.
#[derive(Default)]
pub(crate) struct Redactor {
    /// The longest comes first, so that a secret that holds another is masked whole.
    secrets: Vec<String>,
}

pub(crate) fn is_secret(node: &Node) -> bool {
    matches!(&*node.local, "pw" | "newPW" | "authInfo")
}

/// A frame's text, well-formed or not, with its secret elements masked.
pub(crate) fn frame(xml: &str) -> String {
    let masked = |found: &Captures| {
        format!(
            "{}{}{}",
            &found[1],
            if found[2].is_empty() { "" } else { MASK },
            &found[3]
        )
    };
    SECRET.iter().fold(xml.to_owned(), |xml, secret| {
        secret.replace_all(&xml, masked).into_owned()
    })
}

impl Redactor {
    pub fn learn(&mut self, node: &Node) {
        if is_secret(node)
            && node.text.len() >= SHORTEST_SECRET
            && !self.secrets.contains(&node.text)
        {
            self.secrets.extend([node.text.clone(), escape(&node.text)]);
            self.secrets
                .sort_by_key(|secret| std::cmp::Reverse(secret.len()));
        }
        node.children.iter().for_each(|child| self.learn(child));
    }

    /// A peer's text without any known secret.
    pub fn scrub(&self, text: &str) -> String {
        self.secrets
            .iter()
            .fold(text.to_owned(), |text, secret| text.replace(secret, MASK))
    }
}

#[cfg(test)]
mod tests {
    use super::frame;

    #[test]
    fn every_form_of_secret_is_masked_and_nothing_else() {
        for (xml, masked) in [
            (
                "<pw>a</pw><newPW >b</newPW>",
                "<pw>********</pw><newPW >********</newPW>",
            ),
            (
                "<d:authInfo>\n<d:pw roid='A-B'><![CDATA[<a>\n]]></d:pw></d:authInfo>",
                "<d:authInfo>\n<d:pw roid='A-B'>********</d:pw></d:authInfo>",
            ),
            (
                "<authInfo><ext><t>a</t></ext></authInfo>",
                "<authInfo>********</authInfo>",
            ),
            (
                "<x:authInfo> a</x:authInfo><b>c</b>",
                "<x:authInfo>********</x:authInfo><b>c</b>",
            ),
            (
                "<pw/><pw a='1' /><pwd>a</pwd><pw></pw>",
                "<pw/><pw a='1' /><pwd>a</pwd><pw></pw>",
            ),
            ("<pw>cut sho", "<pw>********"),
        ] {
            assert_eq!(frame(xml), masked);
        }
    }
}
