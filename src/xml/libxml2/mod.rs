//! Safe wrappers around libxml2's push parser, schema compiler and streaming validator.

#![allow(unsafe_code)]

mod compiled;
mod error;
mod parser;
mod sax;
mod validator;

use std::sync::Once;

use libxml::bindings as c;

pub(super) use compiled::{Compiled, SchemaText};
pub(super) use error::{LibxmlError, local_name};
pub(super) use parser::Parser;
pub(super) use sax::{Handler, Stop};
pub(super) use validator::Validator;

/// A start tag, with every reference in it resolved.
#[derive(Clone, Copy)]
pub(super) struct StartTag<'a> {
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

impl<'a> StartTag<'a> {
    /// The value of one of its attributes.
    pub fn attribute(self, namespace: &str, local: &str) -> Option<&'a str> {
        let is_wanted = |attribute: &&Attribute<'_>| {
            attribute.namespace == namespace && attribute.local == local
        };
        Some(self.attributes.iter().find(is_wanted)?.value)
    }
}

impl<'a> Attribute<'a> {
    /// An `xsi:type` with this prefixed name as its value.
    pub fn xsi_type(qname: &'a str) -> Self {
        Self {
            namespace: super::XSI,
            local: "type",
            value: qname,
        }
    }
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
/// §4.3.6). It collapses a value first only if the type has the first of these flags, which a
/// derived type inherits only along with the second, so flagging the built-in types corrects every
/// schema.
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
