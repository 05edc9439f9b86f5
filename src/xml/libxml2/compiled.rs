//! Compiles schemas from memory. libxml2 is never let near a file or the network.

use std::cell::RefCell;
use std::ffi::{CStr, c_char, c_int};
use std::ptr::{self, NonNull};
use std::sync::{Mutex, PoisonError};

use libxml::bindings as c;

use super::error::{collect, error_callback};
use super::{LibxmlError, initialise};

/// libxml2 has one loader for the whole process, so compilations take turns.
static LOADER: Mutex<()> = Mutex::new(());

thread_local! {
    /// The documents, by location, that the loader may hand to this thread.
    static DOCUMENTS: RefCell<Vec<SchemaText>> = const { RefCell::new(Vec::new()) };
}

/// A schema document, and the location by which others import or include it.
pub struct SchemaText {
    pub location: String,
    pub text: String,
}

/// A compiled set of schemas, which any number of validators may share.
#[derive(Debug)]
pub struct Compiled(NonNull<c::xmlSchema>);

// SAFETY: a compiled schema is tied to no thread.
unsafe impl Send for Compiled {}
// SAFETY: validation only reads the schema; all of its state is in the validator's context.
unsafe impl Sync for Compiled {}

impl Compiled {
    /// Compiles `driver`, which may import or include `documents` by their locations.
    pub fn new(driver: &str, documents: Vec<SchemaText>) -> Result<Self, Vec<LibxmlError>> {
        initialise();
        let _turn = LOADER.lock().unwrap_or_else(PoisonError::into_inner);
        DOCUMENTS.set(documents);
        let mut errors: Vec<LibxmlError> = Vec::new();
        let list = (&raw mut errors).cast();
        let length = c_int::try_from(driver.len()).map_err(|_| Vec::new())?;
        // SAFETY: `driver` and `errors` outlive the context, which is freed here, and the
        // handlers that point to `errors` are removed before it is used again. Each of
        // these functions accepts a null context.
        let schema = unsafe {
            let usual_loader = c::xmlGetExternalEntityLoader();
            c::xmlSetExternalEntityLoader(Some(load));
            c::xmlSetStructuredErrorFunc(list, error_callback(collect));
            let context = c::xmlSchemaNewMemParserCtxt(driver.as_ptr().cast(), length);
            c::xmlSchemaSetParserStructuredErrors(context, error_callback(collect), list);
            let schema = c::xmlSchemaParse(context);
            c::xmlSchemaFreeParserCtxt(context);
            c::xmlSetStructuredErrorFunc(ptr::null_mut(), None);
            c::xmlSetExternalEntityLoader(usual_loader);
            schema
        };
        DOCUMENTS.take();
        NonNull::new(schema).map(Self).ok_or(errors)
    }

    pub(super) fn as_ptr(&self) -> *mut c::xmlSchema {
        self.0.as_ptr()
    }
}

impl Drop for Compiled {
    fn drop(&mut self) {
        // SAFETY: the schema is ours, and every validator borrows it, so none is left.
        unsafe { c::xmlSchemaFree(self.as_ptr()) }
    }
}

/// Serves a document of `DOCUMENTS`, and refuses every other location.
unsafe extern "C" fn load(
    location: *const c_char,
    _: *const c_char,
    context: *mut c::xmlParserCtxt,
) -> *mut c::xmlParserInput {
    if location.is_null() {
        return ptr::null_mut();
    }
    // SAFETY: libxml2 passes a string that ends in NUL.
    let wanted = unsafe { CStr::from_ptr(location) }.to_bytes();
    DOCUMENTS.with_borrow(|documents| {
        let is_wanted = |document: &&SchemaText| document.location.as_bytes() == wanted;
        let Some(SchemaText { text, .. }) = documents.iter().find(is_wanted) else {
            return ptr::null_mut();
        };
        let Ok(length) = c_int::try_from(text.len()) else {
            return ptr::null_mut();
        };
        // SAFETY: the buffer copies the text and passes to the input, which also owns, and
        // later frees, the copy of its name. Both calls return null on failure.
        unsafe {
            let none = c::xmlCharEncoding_XML_CHAR_ENCODING_NONE;
            let buffer = c::xmlParserInputBufferCreateMem(text.as_ptr().cast(), length, none);
            let input = c::xmlNewIOInputStream(context, buffer, none);
            if let Some(input) = input.as_mut() {
                input.filename = c::xmlStrdup(location.cast()).cast();
            }
            input
        }
    })
}
