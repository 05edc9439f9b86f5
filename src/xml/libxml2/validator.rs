//! libxml2's schema validator, fed one event at a time.

use std::ffi::{c_int, c_void};
use std::marker::PhantomData;
use std::ptr;

use libxml::bindings as c;

use super::error::{collect, error_callback};
use super::{Compiled, LibxmlError, StartTag, initialise};

/// Validates one element after another, each as the root of a document.
pub struct Validator<'s> {
    context: *mut c::xmlSchemaValidCtxt,
    plug: *mut c::xmlSchemaSAXPlugStruct,
    sax: *mut c::xmlSAXHandler,
    user: *mut c_void,
    shared: *mut Shared,
    /// The strings of each open start tag: libxml2 keeps pointers to them until the end tag.
    frames: Vec<Frame>,
    depth: usize,
    pointers: Vec<*const u8>,
    schema: PhantomData<&'s Compiled>,
}

/// What libxml2 holds pointers to from plugging until unplugging, so it must not move.
struct Shared {
    sax: *mut c::xmlSAXHandler,
    user: *mut c_void,
    errors: Vec<LibxmlError>,
}

/// The strings of one start tag, each ended by NUL.
#[derive(Default)]
struct Frame {
    strings: Vec<u8>,
    /// Where each string starts; `None` stands for a null pointer.
    starts: Vec<Option<usize>>,
}

// SAFETY: all that it points to is its own, or the schema, which threads may share. libxml2 ties
// none of that to a thread.
unsafe impl Send for Validator<'_> {}

impl<'s> Validator<'s> {
    pub fn new(schema: &'s Compiled) -> Self {
        initialise();
        let shared = Box::into_raw(Box::new(Shared {
            sax: ptr::null_mut(),
            user: ptr::null_mut(),
            errors: Vec::new(),
        }));
        // SAFETY: the schema outlives the context, and so does `shared`, which `drop` frees
        // last. Plugged into no handler, libxml2 returns its own, and the data to call it with.
        // Both functions accept a null context.
        unsafe {
            let context = c::xmlSchemaNewValidCtxt(schema.as_ptr());
            let errors = (&raw mut (*shared).errors).cast();
            c::xmlSchemaSetValidStructuredErrors(context, error_callback(collect), errors);
            let plug =
                c::xmlSchemaSAXPlug(context, &raw mut (*shared).sax, &raw mut (*shared).user);
            let sax = (*shared).sax;
            assert!(
                !plug.is_null() && !sax.is_null(),
                "libxml2 is out of memory"
            );
            Self {
                context,
                plug,
                sax,
                user: (*shared).user,
                shared,
                frames: Vec::new(),
                depth: 0,
                pointers: Vec::new(),
                schema: PhantomData,
            }
        }
    }

    pub fn start(&mut self, tag: StartTag<'_>) {
        if self.frames.len() == self.depth {
            self.frames.push(Frame::default());
        }
        let frame = &mut self.frames[self.depth];
        self.depth += 1;
        frame.fill(tag);
        self.pointers.clear();
        self.pointers
            .extend((0..frame.starts.len()).map(|index| frame.pointer(index)));
        let (names, rest) = self.pointers.split_at_mut(2);
        let (bindings, attributes) = rest.split_at_mut(2 * tag.bindings.len());
        // SAFETY: `fill` laid the strings out as SAX2 wants them: two pointers per binding and
        // five per attribute. The frame's buffer is not touched again until the element has ended.
        unsafe {
            let start = (*self.sax)
                .startElementNs
                .expect("the validator handles start tags");
            let local = names[0];
            let prefix = ptr::null();
            let namespace = names[1];
            let defaulted_count = 0;
            start(
                self.user,
                local,
                prefix,
                namespace,
                tag.bindings.len() as c_int,
                bindings.as_mut_ptr(),
                tag.attributes.len() as c_int,
                defaulted_count,
                attributes.as_mut_ptr(),
            );
        }
    }

    pub fn text(&mut self, text: &str) {
        for piece in text.as_bytes().chunks(c_int::MAX as usize) {
            // SAFETY: libxml2 copies the bytes that it is told of, and reads no others.
            unsafe {
                let characters = (*self.sax).characters.expect("the validator handles text");
                characters(self.user, piece.as_ptr(), piece.len() as c_int);
            }
        }
    }

    /// Ends the innermost open element.
    pub fn end(&mut self) {
        let Some(depth) = self.depth.checked_sub(1) else {
            return;
        };
        self.depth = depth;
        let frame = &self.frames[depth];
        // SAFETY: these are the names of the matching start tag, still in its frame.
        unsafe {
            let end = (*self.sax)
                .endElementNs
                .expect("the validator handles end tags");
            end(self.user, frame.pointer(0), ptr::null(), frame.pointer(1));
        }
    }

    /// The errors since the last call.
    pub fn take_errors(&mut self) -> Vec<LibxmlError> {
        // SAFETY: libxml2 reaches the list only during our calls, and none is under way.
        std::mem::take(unsafe { &mut (*self.shared).errors })
    }
}

impl Drop for Validator<'_> {
    fn drop(&mut self) {
        // SAFETY: each is ours and freed once. Unplugging writes to `shared`, which goes last.
        unsafe {
            c::xmlSchemaSAXUnplug(self.plug);
            c::xmlSchemaFreeValidCtxt(self.context);
            drop(Box::from_raw(self.shared));
        }
    }
}

impl Frame {
    /// Lays a tag out as SAX2 passes it: local name, namespace, bindings, attributes.
    fn fill(&mut self, tag: StartTag<'_>) {
        self.strings.clear();
        self.starts.clear();
        self.push(tag.local);
        self.push_optional(tag.namespace);
        for (prefix, uri) in tag.bindings {
            self.push_optional(prefix);
            self.push(uri);
        }
        for attribute in tag.attributes {
            self.push(attribute.local);
            self.push_optional("");
            self.push_optional(attribute.namespace);
            // The validator expects an ampersand as the parser leaves it.
            if attribute.value.contains('&') {
                self.push(&attribute.value.replace('&', "&#38;"));
            } else {
                self.push(attribute.value);
            }
            // The fifth pointer is to the end of the value.
            self.starts.push(Some(self.strings.len() - 1));
        }
    }

    fn push(&mut self, text: &str) {
        self.starts.push(Some(self.strings.len()));
        self.strings.extend_from_slice(text.as_bytes());
        self.strings.push(0);
    }

    /// Adds a string, or a null pointer for an empty one.
    fn push_optional(&mut self, text: &str) {
        if text.is_empty() {
            self.starts.push(None)
        } else {
            self.push(text)
        }
    }

    fn pointer(&self, index: usize) -> *const u8 {
        self.starts[index].map_or(ptr::null(), |start| self.strings[start..].as_ptr())
    }
}
