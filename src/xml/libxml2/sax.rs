//! The callbacks through which libxml2's parser delivers its events to a safe handler.

use std::borrow::Cow;
use std::ffi::{CStr, c_int, c_void};
use std::{ptr, slice};

use libxml::bindings as c;

use super::error::error_callback;
use super::{Attribute, LibxmlError, StartTag};
use crate::xml::source::Position;

/// Receives a document's events. An error, which says why, stops the parser.
pub trait Handler {
    fn start(&mut self, tag: StartTag<'_>, position: Position) -> Result<(), String>;
    fn text(&mut self, text: &str) -> Result<(), String>;
    /// `offset` is that of the end of the end tag.
    fn end(&mut self, offset: u64);
}

/// Why the parser stopped early.
#[derive(Debug)]
pub enum Stop {
    Malformed(LibxmlError),
    Doctype,
    /// The handler refused an event, with this message.
    Handler(String),
}

/// What a parser shares with its callbacks. libxml2 holds a pointer to it, so it must not move.
pub(super) struct State<H> {
    pub context: *mut c::xmlParserCtxt,
    pub handler: H,
    pub stop: Option<Stop>,
    pub position: Position,
    /// How many bytes libxml2's own offset leaves out, modulo 2^64.
    pub uncounted: u64,
    /// libxml2's own line counter at the last look. It is 32 bits wide, and a deposit may be
    /// longer.
    counter: c_int,
}

impl<H> State<H> {
    pub fn new(handler: H) -> Self {
        Self {
            context: ptr::null_mut(),
            handler,
            stop: None,
            position: Position::START,
            uncounted: 0,
            counter: 1,
        }
    }

    pub fn update_position(&mut self) {
        if self.stop.is_none() {
            // SAFETY: the context is live.
            let counter = unsafe { c::xmlSAX2GetLineNumber(self.context.cast()) };
            self.position.line += u64::from(counter.wrapping_sub(self.counter) as u32);
            self.counter = counter;
            self.position.offset = self.offset().max(self.position.offset);
        }
    }

    /// The offset that the parser has reached. It falls back once a fatal error has freed the input.
    pub fn offset(&self) -> u64 {
        // SAFETY: the context is live, and its input is null or belongs to it.
        let Some(input) = (unsafe { (*self.context).input.as_ref() }) else {
            return 0;
        };
        let in_buffer = input.cur.addr().saturating_sub(input.base.addr());
        let counted = (input.consumed as usize + in_buffer) as u64;
        counted.wrapping_add(self.uncounted)
    }

    /// The last `length` bytes that the parser has passed, if it is in a CDATA section and has them.
    fn passed_in_cdata(&self, length: u64) -> Option<&[u8]> {
        // SAFETY: the context is live, and its input is null or belongs to it. `base` and `cur`
        // bound part of the input's buffer, which only parsing changes.
        let passed = unsafe {
            let input = (*self.context).input.as_ref()?;
            let is_in_cdata =
                (*self.context).instate == c::xmlParserInputState_XML_PARSER_CDATA_SECTION;
            if !is_in_cdata || input.base.is_null() || input.cur < input.base {
                return None;
            }
            slice::from_raw_parts(input.base, input.cur.offset_from_unsigned(input.base))
        };
        passed.get(passed.len().checked_sub(usize::try_from(length).ok()?)?..)
    }

    /// Keeps the first reason to stop, and turns further callbacks off. `xmlStopParser` would
    /// free the input under the feet of whichever function called back.
    fn halt(&mut self, stop: Stop) {
        let before = self.position;
        self.update_position();
        // libxml2 jumps to a wrong character in CDATA without counting the lines before it.
        if let Some(passed) = self.passed_in_cdata(self.position.offset - before.offset) {
            self.position.line = before.line + memchr::memchr_iter(b'\n', passed).count() as u64;
        }
        self.stop.get_or_insert(stop);
        // SAFETY: the context is live; libxml2 sets this field itself after a fatal error.
        unsafe { (*self.context).disableSAX = 1 }
    }
}

/// The callbacks for a parser whose user data is a `State<H>`.
pub(super) fn callbacks<H: Handler>() -> c::xmlSAXHandler {
    // SAFETY: a handler of all zeros is valid, and has no callbacks.
    let mut sax: c::xmlSAXHandler = unsafe { std::mem::zeroed() };
    sax.initialized = c::XML_SAX2_MAGIC;
    sax.startElementNs = Some(on_start::<H>);
    sax.endElementNs = Some(on_end::<H>);
    sax.characters = Some(on_text::<H, false>);
    sax.ignorableWhitespace = sax.characters;
    sax.cdataBlock = Some(on_text::<H, true>);
    sax.internalSubset = Some(on_doctype::<H>);
    sax.serror = error_callback(on_error::<H>);
    sax
}

/// A namespace name need not be a valid URI for the document to be well-formed.
pub(super) fn is_harmless(code: c_int) -> bool {
    code == c::xmlParserErrors_XML_WAR_NS_URI as c_int
}

/// Runs one event through the handler, unless the parser has stopped.
///
/// # Safety
/// `state` is the pointer that `Parser::<H>::new` gave libxml2.
unsafe fn deliver<H>(state: *mut c_void, event: impl FnOnce(&mut State<H>) -> Option<Stop>) {
    // SAFETY: as the caller promises; the parser holds no borrow while libxml2 runs.
    let state = unsafe { &mut *state.cast::<State<H>>() };
    if state.stop.is_none()
        && let Some(stop) = event(state)
    {
        state.halt(stop);
    }
}

/// # Safety
/// `pointer` is null, or a string that ends in NUL and lives for `'a`.
pub(super) unsafe fn text<'a>(pointer: *const u8) -> &'a str {
    if pointer.is_null() {
        return "";
    }
    // SAFETY: as the caller promises.
    unsafe { CStr::from_ptr(pointer.cast()) }
        .to_str()
        .unwrap_or("\u{fffd}")
}

/// # Safety
/// `pointer` leads to `count` groups of `N` pointers that live for `'a`, if `count` is not 0.
unsafe fn groups<'a, const N: usize>(
    pointer: *mut *const u8,
    count: c_int,
) -> &'a [[*const u8; N]] {
    if count > 0 {
        // SAFETY: as the caller promises.
        unsafe { slice::from_raw_parts(pointer.cast(), count as usize) }
    } else {
        &[]
    }
}

/// # Safety
/// `start` and `end` bound some bytes that live for `'a`.
unsafe fn attribute_value<'a>(start: *const u8, end: *const u8) -> Cow<'a, str> {
    // SAFETY: as the caller promises.
    let bytes = unsafe { slice::from_raw_parts(start, end.offset_from_unsigned(start)) };
    let value = String::from_utf8_lossy(bytes);
    // With entity expansion off, this is the one reference that libxml2 leaves in.
    if value.contains('&') {
        value.replace("&#38;", "&").into()
    } else {
        value
    }
}

#[allow(clippy::too_many_arguments, reason = "libxml2 sets the signature")]
unsafe extern "C" fn on_start<H: Handler>(
    state: *mut c_void,
    local: *const u8,
    _prefix: *const u8,
    namespace: *const u8,
    binding_count: c_int,
    bindings: *mut *const u8,
    attribute_count: c_int,
    _defaulted: c_int,
    attributes: *mut *const u8,
) {
    // SAFETY: SAX2 passes prefix and URI for each binding, and for each attribute its local
    // name, prefix, URI and the two ends of its value. All of them live until we return.
    unsafe {
        let bindings: Vec<(&str, &str)> = groups(bindings, binding_count)
            .iter()
            .map(|&[prefix, uri]| (text(prefix), text(uri)))
            .collect();
        let raw = groups(attributes, attribute_count);
        let values: Vec<Cow<str>> = raw
            .iter()
            .map(|&[_, _, _, start, end]| attribute_value(start, end))
            .collect();
        let attributes: Vec<Attribute> = raw
            .iter()
            .zip(&values)
            .map(|(&[local, _, namespace, ..], value)| Attribute {
                namespace: text(namespace),
                local: text(local),
                value,
            })
            .collect();
        let tag = StartTag {
            namespace: text(namespace),
            local: text(local),
            bindings: &bindings,
            attributes: &attributes,
        };
        deliver(state, |state: &mut State<H>| {
            state.update_position();
            let outcome = state.handler.start(tag, state.position);
            outcome.err().map(Stop::Handler)
        });
    }
}

unsafe extern "C" fn on_end<H: Handler>(
    state: *mut c_void,
    _: *const u8,
    _: *const u8,
    _: *const u8,
) {
    // SAFETY: libxml2 passes our state back.
    unsafe {
        deliver(state, |state: &mut State<H>| {
            state.handler.end(state.offset());
            None
        })
    }
}

unsafe extern "C" fn on_text<H: Handler, const IS_CDATA: bool>(
    state: *mut c_void,
    bytes: *const u8,
    length: c_int,
) {
    if length > 0 {
        // SAFETY: libxml2 passes our state back, with `length` bytes of whole characters.
        unsafe {
            let text = String::from_utf8_lossy(slice::from_raw_parts(bytes, length as usize));
            // In CDATA, the push parser leaves line ends as they are (against XML 1.0 §2.11).
            let text = if IS_CDATA && text.contains('\r') {
                text.replace("\r\n", "\n").replace('\r', "\n").into()
            } else {
                text
            };
            deliver(state, |state: &mut State<H>| {
                state.handler.text(&text).err().map(Stop::Handler)
            });
        }
    }
}

unsafe extern "C" fn on_doctype<H>(state: *mut c_void, _: *const u8, _: *const u8, _: *const u8) {
    // SAFETY: libxml2 passes our state back, and expects that this callback may stop it, which
    // keeps it from reading the declarations at all.
    unsafe {
        deliver(state, |_: &mut State<H>| Some(Stop::Doctype));
        c::xmlStopParser((*state.cast::<State<H>>()).context);
    }
}

unsafe extern "C" fn on_error<H>(state: *mut c_void, error: *const c::xmlError) {
    // SAFETY: libxml2 passes our state back, with a valid error.
    unsafe {
        let error = LibxmlError::copy(error).filter(|error| !is_harmless(error.code));
        deliver(state, |_: &mut State<H>| error.map(Stop::Malformed));
    }
}
