//! Every adapter against the naive oracle, under any schedule of reads and any mix of calls.
#![no_main]

#[path = "../../library/adapter_laws.rs"]
mod adapter_laws;
#[path = "../../library/colour_laws.rs"]
mod colour_laws;
#[path = "../../library/combination/mod.rs"]
mod combination;
mod decode;
#[path = "../../library/mock.rs"]
mod mock;
#[path = "../../library/resuming_laws.rs"]
mod resuming_laws;
#[path = "../../support/mod.rs"]
#[expect(dead_code, reason = "each target uses a part")]
mod support;
#[path = "../../library/token_laws.rs"]
mod token_laws;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Ok(case) = decode::case(bytes, 4) {
        match case.seed % 20 {
            0 => adapter_laws::check(&case),
            1 => adapter_laws::caseless(&case),
            2 => adapter_laws::as_text(&case),
            3 => resuming_laws::check(&case),
            4 => resuming_laws::as_text(&case),
            5 | 6 => colour_laws::check(&case),
            7 => adapter_laws::with_classes(&case),
            8 => token_laws::check(&case),
            9 => adapter_laws::with_expressions(&case),
            10 => colour_laws::with_expressions(&case),
            11 => token_laws::with_expressions(&case),
            12..15 => combination::with_expressions(&case),
            15 => adapter_laws::eager(&case),
            _ => combination::check(&case),
        }
    }
});
