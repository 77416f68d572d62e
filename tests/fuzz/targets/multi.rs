//! `MultiMatcher` against the naive oracle, with and without its tables for bytes.
#![no_main]

mod decode;
#[path = "../../support/mod.rs"]
#[expect(dead_code, reason = "each target uses a part")]
mod support;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Ok(case) = decode::case(bytes, 12) {
        support::laws::multi(&case, |byte| byte);
        support::laws::multi(&case, u16::from);
    }
});
