//! Text from a report, in which a browser may not break a name or a date at its hyphens.

use askama::Template;
use askama::filters::HtmlSafe;

use crate::support::words::printable;

#[derive(Template)]
#[template(
    ext = "html",
    source = r#"{% for word in text.split_inclusive(' ') -%}
        {% if self::is_name(word) -%}
            <span class="name">{{ word.trim_end() }}</span>{% if word.ends_with(' ') %} {% endif -%}
        {% else %}{{ word }}{% endif -%}
    {% endfor %}"#
)]
pub(super) struct Prose {
    text: String,
}

/// Its own template escapes every word.
impl HtmlSafe for Prose {}

pub(super) fn prose(text: impl AsRef<str>) -> Prose {
    Prose {
        text: printable(text.as_ref()).into_owned(),
    }
}

fn is_name(word: &str) -> bool {
    word.contains(['-', '/'])
}
