//! What every function does at the boundary: errors, text, and results handed out.

use std::cell::RefCell;
use std::ffi::{CStr, CString, c_char};
use std::mem::MaybeUninit;
use std::panic::{AssertUnwindSafe, catch_unwind};

use habicht::Error;

/// `habicht_status`.
#[repr(C)]
#[derive(Clone, Copy)]
pub enum Status {
    Ok,
    Null,
    Utf8,
    Invalid,
    Syntax,
    Interrupted,
    TimeLimit,
    MemoryLimit,
    Quit,
    Internal,
}

pub struct Failure(Status, String);

impl Failure {
    pub fn invalid(text: &str) -> Self {
        Self(Status::Invalid, text.to_owned())
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        let status = match error {
            Error::Syntax(_) => Status::Syntax,
            Error::Interrupted => Status::Interrupted,
            Error::TimeLimit => Status::TimeLimit,
            Error::MemoryLimit => Status::MemoryLimit,
            Error::Quit(_) => Status::Quit,
            _ => Status::Invalid,
        };
        Self(status, error.to_string())
    }
}

thread_local! {
    static LAST_ERROR: RefCell<CString> = RefCell::default();
}

/// Runs the body of a function, so that neither an error nor a panic gets past it.
pub fn guarded(body: impl FnOnce() -> Result<(), Failure>) -> Status {
    let panicked =
        |_| Err(Failure(Status::Internal, "An internal error stopped the call.".to_owned()));
    let Err(Failure(status, text)) = catch_unwind(AssertUnwindSafe(body)).unwrap_or_else(panicked)
    else {
        return Status::Ok;
    };
    // While a thread is ending, there is nowhere to keep the text.
    let _ = LAST_ERROR.try_with(|last| last.replace(c_string(text)));
    status
}

/// The place for a result, which the caller need not have initialised.
pub type Out<'a, T> = Option<&'a mut MaybeUninit<T>>;

/// [`guarded`] for a function with a result, which is null or zero after a failure.
pub fn returning<T: Default>(out: Out<T>, body: impl FnOnce() -> Result<T, Failure>) -> Status {
    guarded(|| {
        let out = present(out)?.write(T::default());
        *out = body()?;
        Ok(())
    })
}

pub fn present<T>(pointer: Option<T>) -> Result<T, Failure> {
    pointer.ok_or_else(|| Failure(Status::Null, "A pointer is null.".to_owned()))
}

/// A `const char *` from the caller. Only C can make one.
#[repr(transparent)]
pub struct Text(*const c_char);

impl Text {
    pub fn read(&self) -> Result<&str, Failure> {
        present((!self.0.is_null()).then_some(()))?;
        // SAFETY: it is not null, and the header asks for text that ends with a zero byte and lasts
        // for the call.
        let text = unsafe { CStr::from_ptr(self.0) };
        text.to_str()
            .map_err(|error| Failure(Status::Utf8, format!("The text is not UTF-8: {error}.")))
    }
}

/// A `char *` that the caller owns, or null.
#[repr(transparent)]
#[derive(Default)]
pub struct OwnedText(*mut c_char);

impl From<String> for OwnedText {
    fn from(text: String) -> Self {
        Self(c_string(text).into_raw())
    }
}

/// A zero byte cannot be passed on, so it is written as the language escapes it.
fn c_string(text: String) -> CString {
    CString::new(text.replace('\0', "\\:0000")).unwrap_or_default()
}

#[unsafe(no_mangle)]
extern "C" fn habicht_string_free(text: OwnedText) {
    if !text.0.is_null() {
        // SAFETY: the header asks for a string from this library, which `CString::into_raw` made,
        // and that it be freed once.
        drop(unsafe { CString::from_raw(text.0) });
    }
}

#[unsafe(no_mangle)]
extern "C" fn habicht_last_error() -> *const c_char {
    LAST_ERROR.try_with(|last| last.borrow().as_ptr()).unwrap_or(c"".as_ptr())
}

#[unsafe(no_mangle)]
extern "C" fn habicht_version() -> *const c_char {
    concat!(env!("CARGO_PKG_VERSION"), "\0").as_ptr().cast()
}
