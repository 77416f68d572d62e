//! `MultiMatcher` against the naive oracle, under every rule and in every mode, and with each kind
//! of kernel.
#![no_main]

mod decode;
#[path = "../../support/mod.rs"]
#[expect(dead_code, reason = "each target uses a part")]
mod support;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Ok(case) = decode::case(bytes, 12) {
        match case.seed % 7 {
            0 => support::laws::caseless(&case),
            1 => support::laws::multi(&case, u16::from),
            2 => support::laws::multi(&case, char::from),
            3 => support::laws::multi(&case, |byte| [0, byte]),
            4 | 5 => support::laws::text(&case),
            _ => support::laws::multi(&case, |byte| byte),
        }
    }
});
