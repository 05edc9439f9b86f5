//! libxml2's errors: how they are collected, and what can be told from them.

use std::ffi::{CStr, c_char, c_void};

use libxml::bindings as c;

/// An error in libxml2's own words.
#[derive(Debug, Default)]
pub struct LibxmlError {
    /// One of libxml2's `xmlParserErrors`.
    pub code: i32,
    /// A validator's message is `Element 'a': ...` or `Element 'a', attribute 'b': ...`.
    pub message: String,
    pub file: String,
    pub line: i32,
}

impl LibxmlError {
    /// Copies an error, unless it is a mere warning.
    ///
    /// # Safety
    /// `error` is null or valid.
    pub(super) unsafe fn copy(error: *const c::xmlError) -> Option<Self> {
        // SAFETY: as the caller promises.
        let error = unsafe { error.as_ref() }?;
        if error.level <= c::xmlErrorLevel_XML_ERR_WARNING {
            return None;
        }
        let text = |pointer: *const c_char| {
            if pointer.is_null() {
                return String::new();
            }
            // SAFETY: the strings of a valid error end in NUL.
            let text = unsafe { CStr::from_ptr(pointer) };
            text.to_string_lossy().trim_end().to_owned()
        };
        Some(Self {
            code: error.code,
            message: text(error.message),
            file: text(error.file),
            line: error.line,
        })
    }

    /// A validator's message, after the names of the element and the attribute.
    pub fn body(&self) -> Option<&str> {
        let (_, body) = self.message.split_once("': ")?;
        Some(body)
    }

    /// The local name of the attribute that a validator's error is about.
    pub fn attribute(&self) -> Option<&str> {
        self.expanded_attribute().map(local_name)
    }

    /// The name of the attribute that a validator's error is about, unless it has a namespace.
    pub fn unqualified_attribute(&self) -> Option<&str> {
        self.expanded_attribute()
            .filter(|name| !name.starts_with('{'))
    }

    fn expanded_attribute(&self) -> Option<&str> {
        let (names, _) = self.message.split_once("': ")?;
        let (_, attribute) = names.split_once("', attribute '")?;
        Some(attribute)
    }

    /// Whether it is about a misplaced element, or about one that ends too early.
    pub fn is_about_children(&self) -> bool {
        self.code as u32 == c::xmlParserErrors_XML_SCHEMAV_ELEMENT_CONTENT
    }

    pub fn is_misplacement(&self) -> bool {
        self.is_about_children() && self.message.contains("This element is not expected")
    }

    /// Whether it is about an element that no schema declares.
    pub fn is_undeclared(&self) -> bool {
        self.code as u32 == c::xmlParserErrors_XML_SCHEMAV_CVC_ELT_1
    }

    /// Whether it is about a character that XML does not allow, or about bytes that are no character.
    pub fn is_about_character(&self) -> bool {
        self.code as u32 == c::xmlParserErrors_XML_ERR_INVALID_CHAR
    }

    /// Whether the parser could not go on, and does not say why.
    pub fn is_internal(&self) -> bool {
        self.code as u32 == c::xmlParserErrors_XML_ERR_INTERNAL_ERROR
    }

    /// Whether it is about something that never ends.
    pub fn is_unfinished(&self) -> bool {
        matches!(
            self.code as u32,
            c::xmlParserErrors_XML_ERR_DOCUMENT_END
                | c::xmlParserErrors_XML_ERR_DOCUMENT_EMPTY
                | c::xmlParserErrors_XML_ERR_TAG_NOT_FINISHED
                | c::xmlParserErrors_XML_ERR_CDATA_NOT_FINISHED
                | c::xmlParserErrors_XML_ERR_COMMENT_NOT_FINISHED
                | c::xmlParserErrors_XML_ERR_PI_NOT_FINISHED
        )
    }
}

/// The local part of a name that libxml2 writes as `{namespace}local`.
pub fn local_name(name: &str) -> &str {
    name.rsplit('}').next().unwrap_or(name)
}

/// `handler` as libxml2's structured error callback.
pub(super) fn error_callback(
    handler: unsafe extern "C" fn(*mut c_void, *const c::xmlError),
) -> c::xmlStructuredErrorFunc {
    // SAFETY: the types are equal from libxml2 2.12 on, and differ before only in `const`.
    unsafe { std::mem::transmute::<*const (), c::xmlStructuredErrorFunc>(handler as *const ()) }
}

/// An error callback that adds to a list.
///
/// # Safety
/// `list` points to a `Vec<LibxmlError>` that nothing else borrows, and `error` is null or valid.
pub(super) unsafe extern "C" fn collect(list: *mut c_void, error: *const c::xmlError) {
    // SAFETY: as the caller promises.
    unsafe { (*list.cast::<Vec<LibxmlError>>()).extend(LibxmlError::copy(error)) }
}
