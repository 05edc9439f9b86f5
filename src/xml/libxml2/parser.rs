//! libxml2's push parser, delivering events to a safe handler. It expands no entity.

use std::borrow::Cow;
use std::ffi::{CStr, c_int, c_void};
use std::{ptr, slice};

use libxml::bindings as c;

use super::{Attribute, Complaint, Tag, error_callback, initialise};

/// Receives a document's events. A method that returns false stops the parser.
pub trait Handler {
    fn start(&mut self, tag: Tag<'_>, line: u64) -> bool;
    fn text(&mut self, text: &str) -> bool;
    fn end(&mut self) -> bool;
}

/// Why the parser stopped early.
#[derive(Debug)]
pub enum Stop {
    Malformed(Complaint),
    Doctype,
    Handler,
}

pub struct Parser<H> {
    state: *mut State<H>,
}

struct State<H> {
    context: *mut c::xmlParserCtxt,
    handler: H,
    stop: Option<Stop>,
    line: u64,
    /// libxml2's own line counter at the last look. It is 32 bits wide, and a deposit may be longer.
    counter: c_int,
}

impl<H: Handler> Parser<H> {
    pub fn new(handler: H) -> Self {
        initialise();
        let state = Box::into_raw(Box::new(State {
            context: ptr::null_mut(),
            handler,
            stop: None,
            line: 1,
            counter: 1,
        }));
        // SAFETY: a handler of all zeros has no callbacks. libxml2 copies it, and passes `state`,
        // which outlives the context, to each callback that we set.
        unsafe {
            let mut sax: c::xmlSAXHandler = std::mem::zeroed();
            sax.initialized = c::XML_SAX2_MAGIC;
            sax.startElementNs = Some(on_start::<H>);
            sax.endElementNs = Some(on_end::<H>);
            sax.characters = Some(on_text::<H, false>);
            sax.ignorableWhitespace = sax.characters;
            sax.cdataBlock = Some(on_text::<H, true>);
            sax.internalSubset = Some(on_doctype::<H>);
            sax.serror = error_callback(on_error::<H>);
            let context =
                c::xmlCreatePushParserCtxt(&mut sax, state.cast(), ptr::null(), 0, ptr::null());
            assert!(!context.is_null(), "libxml2 is out of memory");
            // HUGE lifts libxml2's fixed limits, since the caller applies adjustable ones.
            c::xmlCtxtUseOptions(
                context,
                (c::xmlParserOption_XML_PARSE_NONET | c::xmlParserOption_XML_PARSE_HUGE) as c_int,
            );
            (*state).context = context;
        }
        Self { state }
    }

    /// Parses the next bytes, of which there are fewer than 2 GiB; `last` ends the document.
    pub fn push(&mut self, bytes: &[u8], last: bool) -> Result<(), Stop> {
        let length = c_int::try_from(bytes.len()).expect("the reader pushes small pieces");
        // SAFETY: the context is live, and no reference to the state is held across the call,
        // during which the callbacks borrow it.
        let (code, well_formed) = unsafe {
            let context = (*self.state).context;
            (
                c::xmlParseChunk(context, bytes.as_ptr().cast(), length, c_int::from(last)),
                (*context).wellFormed != 0,
            )
        };
        let state = self.state();
        state.update_line();
        match state.stop.take() {
            Some(stop) => Err(stop),
            // An error of the character decoder comes only as a return value.
            None if !well_formed || (code != 0 && !is_harmless(code)) => {
                Err(Stop::Malformed(Complaint {
                    code,
                    message: String::new(),
                    file: String::new(),
                    line: 0,
                }))
            }
            None => Ok(()),
        }
    }

    pub fn handler(&mut self) -> &mut H {
        &mut self.state().handler
    }

    /// The line that the parser has reached, or stopped at.
    pub fn line(&mut self) -> u64 {
        self.state().line
    }

    /// Counts lines that were kept from the parser.
    pub fn add_lines(&mut self, lines: u64) {
        self.state().line += lines;
    }

    /// Whether the parser is in an element's content, and has dealt with all that it was given.
    pub fn is_between_tags(&mut self) -> bool {
        // SAFETY: the context is live.
        let state = unsafe { (*self.state().context).instate };
        state == c::xmlParserInputState_XML_PARSER_CONTENT && self.pending().is_empty()
    }

    /// What has been pushed but not parsed yet: the start of an unfinished tag, comment or text.
    pub fn pending(&mut self) -> &[u8] {
        // SAFETY: `cur` and `end` bound part of the input's buffer, which only `push` changes.
        unsafe {
            match (*self.state().context).input.as_ref() {
                Some(input) if !input.cur.is_null() && input.cur <= input.end => {
                    slice::from_raw_parts(input.cur, input.end.offset_from_unsigned(input.cur))
                }
                _ => &[],
            }
        }
    }

    /// How many bytes wait to be decoded. libxml2 stalls on some that it cannot decode, without a word.
    pub fn undecoded(&mut self) -> usize {
        // SAFETY: each pointer is null or belongs to the live context, and `xmlBufUse` accepts null.
        unsafe {
            let buffer = (*self.state().context)
                .input
                .as_ref()
                .and_then(|input| input.buf.as_ref());
            buffer.map_or(0, |buffer| c::xmlBufUse(buffer.raw))
        }
    }

    /// The encoding that the document is converted from, unless it is UTF-8.
    pub fn encoding(&mut self) -> Option<String> {
        // SAFETY: each pointer is null or belongs to the live context.
        let name = unsafe {
            text(
                (*self.state().context)
                    .input
                    .as_ref()?
                    .buf
                    .as_ref()?
                    .encoder
                    .as_ref()?
                    .name
                    .cast(),
            )
        };
        (!name.eq_ignore_ascii_case("UTF-8")).then(|| name.to_owned())
    }

    fn state(&mut self) -> &mut State<H> {
        // SAFETY: the callbacks, its only other users, run only inside `push`.
        unsafe { &mut *self.state }
    }
}

impl<H> Drop for Parser<H> {
    fn drop(&mut self) {
        // SAFETY: both are ours and freed once. The context makes a document only for a DTD.
        unsafe {
            let state = Box::from_raw(self.state);
            c::xmlFreeDoc((*state.context).myDoc);
            c::xmlFreeParserCtxt(state.context);
        }
    }
}

impl<H> State<H> {
    fn update_line(&mut self) {
        if self.stop.is_none() {
            // SAFETY: the context is live.
            let counter = unsafe { c::xmlSAX2GetLineNumber(self.context.cast()) };
            self.line += u64::from(counter.wrapping_sub(self.counter) as u32);
            self.counter = counter;
        }
    }

    /// Keeps the first reason to stop, and turns further callbacks off. `xmlStopParser` would
    /// free the input under the feet of whichever function called back.
    fn halt(&mut self, stop: Stop) {
        self.update_line();
        self.stop.get_or_insert(stop);
        // SAFETY: the context is live; libxml2 sets this field itself after a fatal error.
        unsafe { (*self.context).disableSAX = 1 }
    }
}

/// A namespace name need not be a valid URI for the document to be well-formed.
fn is_harmless(code: c_int) -> bool {
    code == c::xmlParserErrors_XML_WAR_NS_URI as c_int
}

/// Runs one event through the handler, unless the parser has stopped.
///
/// # Safety
/// `state` is the pointer that `Parser::<H>::new` gave libxml2.
unsafe fn deliver<H>(state: *mut c_void, event: impl FnOnce(&mut State<H>) -> Option<Stop>) {
    // SAFETY: as the caller promises; `push` holds no borrow while libxml2 runs.
    let state = unsafe { &mut *state.cast::<State<H>>() };
    if state.stop.is_none()
        && let Some(stop) = event(state)
    {
        state.halt(stop);
    }
}

/// # Safety
/// `pointer` is null, or a string that ends in NUL and lives for `'a`.
unsafe fn text<'a>(pointer: *const u8) -> &'a str {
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
        let values: Vec<Cow<str>> = (raw.iter())
            .map(|&[_, _, _, start, end]| {
                let value = String::from_utf8_lossy(slice::from_raw_parts(
                    start,
                    end.offset_from_unsigned(start),
                ));
                // With entity expansion off, this is the one reference that libxml2 leaves in.
                if value.contains('&') {
                    value.replace("&#38;", "&").into()
                } else {
                    value
                }
            })
            .collect();
        let attributes: Vec<Attribute> = (raw.iter().zip(&values))
            .map(|(&[local, _, namespace, ..], value)| Attribute {
                namespace: text(namespace),
                local: text(local),
                value,
            })
            .collect();
        let tag = Tag {
            namespace: text(namespace),
            local: text(local),
            bindings: &bindings,
            attributes: &attributes,
        };
        deliver(state, |state: &mut State<H>| {
            state.update_line();
            (!state.handler.start(tag, state.line)).then_some(Stop::Handler)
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
            (!state.handler.end()).then_some(Stop::Handler)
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
                (!state.handler.text(&text)).then_some(Stop::Handler)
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
        let complaint = Complaint::copy(error).filter(|complaint| !is_harmless(complaint.code));
        deliver(state, |_: &mut State<H>| complaint.map(Stop::Malformed));
    }
}
