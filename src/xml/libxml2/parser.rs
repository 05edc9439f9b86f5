//! libxml2's push parser, delivering events to a safe handler. It expands no entity.

use std::ffi::c_int;
use std::{ptr, slice};

use libxml::bindings as c;

use super::sax::{self, State, is_harmless};
use super::{Handler, LibxmlError, Stop, initialise};
use crate::xml::source::Position;

/// HUGE lifts libxml2's fixed limits, since the caller applies adjustable ones.
const OPTIONS: c_int =
    (c::xmlParserOption_XML_PARSE_NONET | c::xmlParserOption_XML_PARSE_HUGE) as c_int;

pub struct Parser<H> {
    state: *mut State<H>,
}

// SAFETY: the context is ours alone, and libxml2 ties it to no thread. Its one setting per thread
// is made before each call.
unsafe impl<H: Send> Send for Parser<H> {}

impl<H: Handler> Parser<H> {
    pub fn new(handler: H) -> Self {
        initialise();
        let state = Box::into_raw(Box::new(State::new(handler)));
        let mut callbacks = sax::callbacks::<H>();
        // SAFETY: libxml2 copies the callbacks, and passes `state`, which outlives the context, to
        // each of them.
        unsafe {
            let context = c::xmlCreatePushParserCtxt(
                &mut callbacks,
                state.cast(),
                ptr::null(),
                0,
                ptr::null(),
            );
            assert!(!context.is_null(), "libxml2 is out of memory");
            c::xmlCtxtUseOptions(context, OPTIONS);
            (*state).context = context;
        }
        Self { state }
    }

    /// Parses the next bytes, of which there are fewer than 2 GiB.
    pub fn push(&mut self, bytes: &[u8]) -> Result<(), Stop> {
        self.parse_chunk(bytes, false)
    }

    /// Ends the document.
    pub fn finish(&mut self) -> Result<(), Stop> {
        self.parse_chunk(&[], true)
    }

    pub fn handler(&mut self) -> &mut H {
        &mut self.state().handler
    }

    /// The point that the parser has reached, or stopped at.
    pub fn position(&mut self) -> Position {
        self.state().position
    }

    /// Moves to another point of the document, past text that the parser is not given.
    pub fn skip_to(&mut self, position: Position) {
        let state = self.state();
        let distance = position.offset.wrapping_sub(state.position.offset);
        state.uncounted = state.uncounted.wrapping_add(distance);
        state.position = position;
    }

    /// Whether the parser is in an element's content, and has dealt with all that it was given.
    pub fn is_between_tags(&mut self) -> bool {
        self.input_state() == c::xmlParserInputState_XML_PARSER_CONTENT && self.pending().is_empty()
    }

    pub fn is_in_cdata(&mut self) -> bool {
        self.input_state() == c::xmlParserInputState_XML_PARSER_CDATA_SECTION
    }

    /// What has been pushed but not parsed yet: the start of an unfinished tag, comment or text.
    pub fn pending(&mut self) -> &[u8] {
        // SAFETY: `cur` and `end` bound part of the input's buffer, which only parsing changes.
        unsafe {
            match (*self.state().context).input.as_ref() {
                Some(input) if !input.cur.is_null() && input.cur <= input.end => {
                    slice::from_raw_parts(input.cur, input.end.offset_from_unsigned(input.cur))
                }
                _ => &[],
            }
        }
    }

    /// How many bytes wait to be decoded. libxml2 stalls on some that it cannot decode, without a
    /// word.
    pub fn undecoded(&mut self) -> usize {
        // SAFETY: each pointer is null or belongs to the live context, and `xmlBufUse` accepts
        // null.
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
            let input = (*self.state().context).input.as_ref()?;
            let encoder = input.buf.as_ref()?.encoder.as_ref()?;
            sax::text(encoder.name.cast())
        };
        (!name.eq_ignore_ascii_case("UTF-8")).then(|| name.to_owned())
    }

    fn parse_chunk(&mut self, bytes: &[u8], is_last: bool) -> Result<(), Stop> {
        let length = c_int::try_from(bytes.len()).expect("the reader pushes small pieces");
        let context = self.state().context;
        initialise();
        // SAFETY: the context is live, and no reference to the state is held across the call,
        // during which the callbacks borrow it.
        let code = unsafe {
            c::xmlParseChunk(context, bytes.as_ptr().cast(), length, c_int::from(is_last))
        };
        // SAFETY: the context is live.
        let is_well_formed = unsafe { (*context).wellFormed != 0 };
        let state = self.state();
        state.update_position();
        if let Some(stop) = state.stop.take() {
            return Err(stop);
        }
        // An error of the character decoder comes only as a return value.
        if !is_well_formed || (code != 0 && !is_harmless(code)) {
            return Err(Stop::Malformed(LibxmlError {
                code,
                ..LibxmlError::default()
            }));
        }
        Ok(())
    }

    fn input_state(&mut self) -> c::xmlParserInputState {
        // SAFETY: the context is live.
        unsafe { (*self.state().context).instate }
    }

    fn state(&mut self) -> &mut State<H> {
        // SAFETY: the callbacks, its only other users, run only inside `parse_chunk`.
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
