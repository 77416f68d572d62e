//! Every adapter against the naive oracle, under any schedule of reads.
#![no_main]

#[path = "../../library/adapter_laws.rs"]
mod adapter_laws;
mod decode;
#[path = "../../library/mock.rs"]
mod mock;
#[path = "../../support/mod.rs"]
#[expect(dead_code, reason = "each target uses a part")]
mod support;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Ok(case) = decode::case(bytes, 4) {
        adapter_laws::check(&case);
    }
});
