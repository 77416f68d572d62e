//! Vectorscan in stream mode. The crates that wrap it build their own copy or need bindgen, so this
//! declares the few calls that it makes to the system's library.

use std::ffi::{CString, c_char, c_int, c_uint, c_void};
use std::ptr::{null, null_mut};

use crate::inputs::Case;
use crate::race::{Engine, Tally, engine};

type Handle = *mut c_void;
type OnMatch = extern "C" fn(c_uint, u64, u64, c_uint, *mut Tally) -> c_int;

const HS_FLAG_CASELESS: c_uint = 1;
const HS_MODE_BLOCK: c_uint = 1;
const HS_MODE_STREAM: c_uint = 2;

#[link(name = "hs")]
unsafe extern "C" {
    fn hs_compile_lit_multi(
        literals: *const *const c_char,
        flags: *const c_uint,
        ids: *const c_uint,
        lens: *const usize,
        count: c_uint,
        mode: c_uint,
        platform: *const c_void,
        database: *mut Handle,
        error: *mut Handle,
    ) -> c_int;
    fn hs_compile_multi(
        expressions: *const *const c_char,
        flags: *const c_uint,
        ids: *const c_uint,
        count: c_uint,
        mode: c_uint,
        platform: *const c_void,
        database: *mut Handle,
        error: *mut Handle,
    ) -> c_int;
    fn hs_alloc_scratch(database: Handle, scratch: *mut Handle) -> c_int;
    fn hs_scan(
        database: Handle,
        data: *const c_char,
        len: c_uint,
        flags: c_uint,
        scratch: Handle,
        on_match: OnMatch,
        tally: *mut Tally,
    ) -> c_int;
    fn hs_open_stream(database: Handle, flags: c_uint, stream: *mut Handle) -> c_int;
    fn hs_scan_stream(
        stream: Handle,
        data: *const c_char,
        len: c_uint,
        flags: c_uint,
        scratch: Handle,
        on_match: OnMatch,
        tally: *mut Tally,
    ) -> c_int;
    fn hs_close_stream(
        stream: Handle,
        scratch: Handle,
        on_match: OnMatch,
        tally: *mut Tally,
    ) -> c_int;
}

extern "C" fn on_match(_: c_uint, _: u64, end: u64, _: c_uint, tally: *mut Tally) -> c_int {
    // SAFETY: this is the pointer that `stream` passed, and its tally outlives the call.
    unsafe { (*tally).add(end) };
    0
}

/// Compiled patterns and their scratch space, which are left for the process's exit to free.
#[derive(Clone, Copy)]
pub struct Database(Handle, Handle);

impl Database {
    pub fn new(patterns: &[impl AsRef<[u8]>]) -> Self {
        Self::with_case(patterns, Case::Exact)
    }

    pub fn with_case(patterns: &[impl AsRef<[u8]>], case: Case) -> Self {
        // Its call for literals takes one that begins with a zero for an empty one.
        if case == Case::Exact && patterns.iter().any(|pattern| pattern.as_ref()[0] == 0) {
            let in_hex =
                |pattern: &[u8]| pattern.iter().map(|byte| format!(r"\x{byte:02X}")).collect();
            return Self::of_expressions(&Vec::from_iter(
                patterns.iter().map(|p| in_hex(p.as_ref())),
            ));
        }
        Self::in_mode(patterns, case, HS_MODE_STREAM)
    }

    /// Searches each record of `len` bytes by itself, in the mode that is made for that.
    pub fn records<'a>(patterns: &[Vec<u8>], input: &'a [u8], len: usize) -> Engine<'a> {
        let Self(database, scratch) = Self::in_mode(patterns, Case::Exact, HS_MODE_BLOCK);
        engine("Vectorscan", move || {
            let mut tally = Tally::default();
            for record in input.chunks(len) {
                let (data, len) = (record.as_ptr().cast(), record.len() as c_uint);
                // SAFETY: each pointer is valid for the call, and both handles were checked.
                assert_eq!(
                    unsafe { hs_scan(database, data, len, 0, scratch, on_match, &mut tally) },
                    0
                );
            }
            tally
        })
    }

    fn in_mode(patterns: &[impl AsRef<[u8]>], case: Case, mode: c_uint) -> Self {
        let (mut database, mut scratch, mut error) = (null_mut(), null_mut(), null_mut());
        let (literals, lens): (Vec<*const c_char>, Vec<_>) = patterns
            .iter()
            .map(|p| (p.as_ref().as_ptr().cast::<c_char>(), p.as_ref().len()))
            .unzip();
        let count = patterns.len() as c_uint;
        let flag = if case == Case::Ignored { HS_FLAG_CASELESS } else { 0 };
        let (flags, ids) = (vec![flag; patterns.len()], Vec::from_iter(0..count));
        // SAFETY: each pointer is valid for its call, and each handle is checked before it is used.
        unsafe {
            let status = hs_compile_lit_multi(
                literals.as_ptr(),
                flags.as_ptr(),
                ids.as_ptr(),
                lens.as_ptr(),
                count,
                mode,
                null(),
                &mut database,
                &mut error,
            );
            assert_eq!(status, 0);
            assert_eq!(hs_alloc_scratch(database, &mut scratch), 0);
        }
        Self(database, scratch)
    }

    pub fn of_expressions(expressions: &[String]) -> Self {
        let (mut database, mut scratch, mut error) = (null_mut(), null_mut(), null_mut());
        let owned = Vec::from_iter(expressions.iter().map(|e| CString::new(&**e).unwrap()));
        let pointers = Vec::from_iter(owned.iter().map(|expression| expression.as_ptr()));
        let (count, ids) = (owned.len() as c_uint, Vec::from_iter(0..owned.len() as c_uint));
        // SAFETY: as above. No flags stand for none on each expression.
        unsafe {
            let status = hs_compile_multi(
                pointers.as_ptr(),
                null(),
                ids.as_ptr(),
                count,
                HS_MODE_STREAM,
                null(),
                &mut database,
                &mut error,
            );
            assert_eq!(status, 0);
            assert_eq!(hs_alloc_scratch(database, &mut scratch), 0);
        }
        Self(database, scratch)
    }

    pub fn stream(self, input: &[u8], chunk: usize) -> Engine<'_> {
        let Self(database, scratch) = self;
        engine("Vectorscan", move || {
            let (mut tally, mut stream) = (Tally::default(), null_mut());
            // SAFETY: as above.
            unsafe {
                assert_eq!(hs_open_stream(database, 0, &mut stream), 0);
                for chunk in input.chunks(chunk) {
                    let (data, len) = (chunk.as_ptr().cast(), chunk.len() as c_uint);
                    assert_eq!(
                        hs_scan_stream(stream, data, len, 0, scratch, on_match, &mut tally),
                        0
                    );
                }
                assert_eq!(hs_close_stream(stream, scratch, on_match, &mut tally), 0);
            }
            tally
        })
    }
}
