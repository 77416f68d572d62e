//! Every adapter against the naive oracle, under any schedule of reads, with early stops,
//! changes of matcher, and a caller who changes the read buffer.
#![no_main]

#[path = "../../library/adapter_laws.rs"]
mod adapter_laws;
#[path = "../../library/buffer_laws.rs"]
mod buffer_laws;
mod decode;
#[path = "../../library/mock.rs"]
mod mock;
#[path = "../../library/resuming_laws.rs"]
mod resuming_laws;
#[path = "../../support/mod.rs"]
#[expect(dead_code, reason = "each target uses a part")]
mod support;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Ok(case) = decode::case(bytes, 4) {
        match case.seed % 7 {
            0 => adapter_laws::check(&case),
            1 => adapter_laws::caseless(&case),
            2 => adapter_laws::as_text(&case),
            3 => resuming_laws::check(&case),
            4 => resuming_laws::as_text(&case),
            _ => buffer_laws::check(&case),
        }
    }
});
