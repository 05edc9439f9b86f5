//! Walks a TOML text, valid or not, and hands each value to the masks.

use std::ops::Range;
use std::sync::LazyLock;

use regex::Regex;

use super::{Masks, is_harmless, is_secret, xml};

fn pattern(pattern: &str) -> Regex {
    Regex::new(pattern).expect("the pattern is valid")
}

/// A key and its equals sign.
static KEY: LazyLock<Regex> = LazyLock::new(|| {
    let part = r#"(?:[\w-]+|"[^"\n]*"|'[^'\n]*')"#;
    pattern(&format!(r"^({part}(?:[ \t]*\.[ \t]*{part})*)[\s&&[^\n]]*="))
});
/// A word and then more, as in `Key: value`.
static KEY_WITHOUT_EQUALS: LazyLock<Regex> =
    LazyLock::new(|| pattern(r"^([\w-]+)(?::[ \t]*|[ \t]+)(\S)"));
static HEADER: LazyLock<Regex> = LazyLock::new(|| pattern(r#"^\[+[\w\-."' ]*\]*"#));
/// A string in any of the four kinds of quotes. One group captures its content.
static STRING: LazyLock<Regex> = LazyLock::new(|| {
    pattern(
        r#"^(?:(?s:"""((?:[^\\]|\\.)*?)"{3,5}|'''(.*?)'{3,5})|"((?:[^"\\\n]|\\.)*)"|'([^'\n]*)')"#,
    )
});
/// A number, a date or a truth value.
static BARE: LazyLock<Regex> = LazyLock::new(|| pattern(r"^(?:true|false|[+-]?\d[\w:.+-]*)"));

struct Scanner<'m, 't> {
    masks: &'m mut Masks<'t>,
    position: usize,
    /// The key that the next value belongs to.
    key: &'t str,
    /// Whether an equals sign still waits for its value.
    awaits_value: bool,
    /// How many lists and inline tables are open.
    depth: usize,
}

pub(super) fn scan(masks: &mut Masks<'_>) {
    let mut scanner = Scanner {
        masks,
        position: 0,
        key: "",
        awaits_value: false,
        depth: 0,
    };
    while let Some(next) = scanner.rest().chars().next() {
        scanner.step(next);
    }
}

impl<'t> Scanner<'_, 't> {
    fn rest(&self) -> &'t str {
        &self.masks.text[self.position..]
    }

    fn step(&mut self, next: char) {
        let is_statement = self.depth == 0 && !self.awaits_value;
        if next.is_whitespace() {
            self.awaits_value &= next != '\n';
            self.position += next.len_utf8();
        } else if next == '#' {
            self.position += 1;
            self.mask_rest_of_line();
        } else if !self.awaits_value
            && let Some(found) = KEY.captures(self.rest())
        {
            self.key = found.get(1).map_or("", |key| key.as_str());
            self.awaits_value = true;
            self.position += found[0].len();
        } else if is_statement {
            self.statement_without_key();
        } else if self.is_punctuation(next) {
            match next {
                '[' | '{' => self.depth += 1,
                ']' | '}' => self.depth -= 1,
                _ => {}
            }
            self.awaits_value = false;
            self.position += 1;
        } else {
            self.value();
            self.awaits_value = false;
        }
    }

    /// A password without quotes may start with a bracket too.
    fn is_punctuation(&self, next: char) -> bool {
        match next {
            '{' if self.awaits_value && is_secret(self.key) => {
                self.rest()[1..].trim_start().starts_with("env")
            }
            '[' if self.awaits_value && is_secret(self.key) => {
                self.rest()[1..].trim_start().starts_with(['"', '\''])
            }
            '[' | '{' => true,
            ']' | '}' | ',' => self.depth > 0 && !self.awaits_value,
            _ => false,
        }
    }

    fn statement_without_key(&mut self) {
        if let Some(header) = HEADER.find(self.rest()) {
            self.position += header.end();
        } else if let Some(found) = KEY_WITHOUT_EQUALS.captures(self.rest())
            && let Some(value) = found.get(2)
            && (is_secret(&found[1]) || is_harmless(&found[1]))
        {
            self.key = found.get(1).map_or("", |key| key.as_str());
            self.awaits_value = true;
            self.position += value.start();
        } else {
            self.mask_rest_of_line();
        }
    }

    fn value(&mut self) {
        let start = self.position;
        if let Some(found) = STRING.captures(self.rest())
            && let Some(content) = found.iter().skip(1).flatten().next()
            && self.may_end_after(found[0].len())
        {
            self.position += found[0].len();
            self.string(start + content.start()..start + content.end());
        } else if let Some(found) = BARE.find(self.rest())
            && self.may_end_after(found.end())
        {
            self.position += found.end();
            if !matches!(found.as_str(), "true" | "false") {
                self.masks.add_value(self.key, start..self.position);
            }
        } else {
            // Nothing says where a broken value ends.
            let range = self.take_rest_of_line();
            self.masks.add_value(self.key, range);
        }
    }

    /// A script's steps and fragments hold XML.
    fn string(&mut self, content: Range<usize>) {
        let text = self.masks.text[content.clone()].trim();
        let is_xml = text.starts_with(['<', '$']) && text.contains("</");
        if is_xml && !is_secret(self.key) {
            xml::scan(self.masks, content);
        } else {
            self.masks.add_value(self.key, content);
        }
    }

    fn may_end_after(&self, length: usize) -> bool {
        let following = self.rest()[length..].trim_start_matches([' ', '\t']);
        match following.chars().next() {
            None | Some('\n' | '#') => true,
            Some(',' | ']' | '}') => self.depth > 0,
            Some(_) => false,
        }
    }

    fn mask_rest_of_line(&mut self) {
        let range = self.take_rest_of_line();
        self.masks.add(range);
    }

    fn take_rest_of_line(&mut self) -> Range<usize> {
        let start = self.position;
        self.position += self.rest().find('\n').unwrap_or(self.rest().len());
        start..self.position
    }
}
