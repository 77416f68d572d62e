//! `StreamMatcher` against the naive oracle.
#![no_main]

mod decode;
#[path = "../../support/mod.rs"]
#[expect(dead_code, reason = "each target uses a part")]
mod support;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Ok(case) = decode::case(bytes, 1) {
        support::laws::single(&case, |byte| byte);
        support::laws::single(&case, u32::from);
    }
});
