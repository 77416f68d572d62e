//! `MultiMatcher` against the naive oracle, under every rule and with each kind of filter.
#![no_main]

mod decode;
#[path = "../../support/mod.rs"]
#[expect(dead_code, reason = "each target uses a part")]
mod support;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Ok(case) = decode::case(bytes, 12) {
        match case.seed % 5 {
            0 => support::laws::caseless(&case),
            1 => support::laws::multi(&case, u16::from),
            2 => support::laws::multi(&case, char::from),
            3 => support::laws::multi(&case, |byte| [0, byte]),
            _ => support::laws::multi(&case, |byte| byte),
        }
    }
});
