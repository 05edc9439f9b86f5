//! Safe wrappers around libxml2's push parser, schema compiler and streaming validator.

#![allow(unsafe_code)]

mod compiled;
mod parser;
mod validator;

use std::ffi::{CStr, c_char, c_void};
use std::sync::Once;

use libxml::bindings as c;

pub(super) use compiled::Compiled;
pub(super) use parser::{Handler, Parser, Stop};
pub(super) use validator::Validator;

/// A start tag, with every reference in it resolved.
#[derive(Clone, Copy)]
pub(super) struct Tag<'a> {
    pub namespace: &'a str,
    pub local: &'a str,
    /// Prefixes, empty for the default, and their namespaces.
    pub bindings: &'a [(&'a str, &'a str)],
    pub attributes: &'a [Attribute<'a>],
}

#[derive(Clone, Copy)]
pub(super) struct Attribute<'a> {
    pub namespace: &'a str,
    pub local: &'a str,
    pub value: &'a str,
}

/// An error in libxml2's own words.
#[derive(Debug)]
pub(super) struct Complaint {
    /// One of libxml2's `xmlParserErrors`.
    pub code: i32,
    pub message: String,
    pub file: String,
    pub line: i32,
}

/// Prepares the library once, and this thread each time: error handlers are per thread.
fn initialise() {
    static ONCE: Once = Once::new();
    ONCE.call_once(|| {
        libxml::init_parser();
        collapse_before_validating();
    });
    unsafe extern "C" fn ignore() {}
    // SAFETY: `ignore` reads no argument, and in the C calling convention the caller cleans
    // up, so it can stand for a variadic function. Without it, encoding errors, which
    // `xmlParseChunk` also returns, would be printed.
    unsafe {
        let ignore = std::mem::transmute::<unsafe extern "C" fn(), c::xmlGenericErrorFunc>(ignore);
        c::xmlSetGenericErrorFunc(std::ptr::null_mut(), ignore);
    }
}

/// libxml2 2.9 rejects white space around numbers and dates, which XML Schema allows (Part 2,
/// §4.3.6). It collapses a value first only if the type has the first of these flags, which a derived
/// type inherits only along with the second, so flagging the built-in types corrects every schema.
fn collapse_before_validating() {
    for id in c::xmlSchemaValType_XML_SCHEMAS_DECIMAL..=c::xmlSchemaValType_XML_SCHEMAS_BASE64BINARY
    {
        // SAFETY: the call initialises the built-in types and returns one or null. They live as
        // long as the process, and `Once` keeps our other threads from reading them meanwhile.
        if let Some(built_in) = unsafe { c::xmlSchemaGetBuiltInType(id).as_mut() } {
            built_in.flags |=
                (c::XML_SCHEMAS_TYPE_NORMVALUENEEDED | c::XML_SCHEMAS_TYPE_HAS_FACETS) as i32;
        }
    }
}

/// `handler` as libxml2's structured error callback.
fn error_callback(
    handler: unsafe extern "C" fn(*mut c_void, *const c::xmlError),
) -> c::xmlStructuredErrorFunc {
    // SAFETY: the types are equal from libxml2 2.12 on, and differ before only in `const`.
    unsafe { std::mem::transmute::<*const (), c::xmlStructuredErrorFunc>(handler as *const ()) }
}

/// An error callback that adds to a list.
///
/// # Safety
/// `list` points to a `Vec<Complaint>` that nothing else borrows, and `error` is null or valid.
unsafe extern "C" fn collect(list: *mut c_void, error: *const c::xmlError) {
    // SAFETY: as the caller promises.
    unsafe { (*list.cast::<Vec<Complaint>>()).extend(Complaint::copy(error)) }
}

impl Complaint {
    /// Copies an error, unless it is a mere warning.
    ///
    /// # Safety
    /// `error` is null or valid.
    unsafe fn copy(error: *const c::xmlError) -> Option<Self> {
        // SAFETY: as the caller promises.
        let error = unsafe { error.as_ref() }
            .filter(|error| error.level > c::xmlErrorLevel_XML_ERR_WARNING)?;
        let text = |pointer: *const c_char| match pointer.is_null() {
            true => String::new(),
            // SAFETY: the strings of a valid error end in NUL.
            false => unsafe { CStr::from_ptr(pointer) }
                .to_string_lossy()
                .trim_end()
                .to_owned(),
        };
        Some(Self {
            code: error.code,
            message: text(error.message),
            file: text(error.file),
            line: error.line,
        })
    }
}
