//! Tells the library which kernels are worth compiling, which depends on the target and on how far
//! the compiler will optimise. It decides only speed.

use std::env::var;

/// Whether the target has vector instructions. Elsewhere `fearless_simd` imitates them with loops.
fn target_has_vectors() -> bool {
    let features = var("CARGO_CFG_TARGET_FEATURE").unwrap_or_default();
    let has = |wanted| features.split(',').any(|feature| feature == wanted);
    match &*var("CARGO_CFG_TARGET_ARCH").unwrap_or_default() {
        "x86_64" => true,
        "x86" => has("sse2"),
        "aarch64" => has("neon"),
        "wasm32" => has("simd128"),
        _ => false,
    }
}

fn main() {
    println!("cargo::rerun-if-changed=src/build.rs");
    let level = var("OPT_LEVEL").unwrap_or_default();
    // The crate's own tests, examples and fuzz targets must reach the kernels, even where the
    // automata would be quicker.
    let is_under_test =
        var("CARGO_FEATURE__UNDER_TEST").is_ok() || var("CARGO_CFG_FUZZING").is_ok();
    let has_vectors = var("CARGO_FEATURE_SIMD").is_ok() && target_has_vectors();
    for (name, is_set) in [
        ("under_test", is_under_test),
        ("optimised", level != "0"),
        // Without optimising, each vector instruction is a function call.
        ("vectors", has_vectors && (is_under_test || level != "0")),
        // The compiler will not turn the loops over a user's own token type into vector
        // instructions.
        ("loops_stay_scalar", matches!(&*level, "0" | "1" | "s" | "z")),
    ] {
        println!("cargo::rustc-check-cfg=cfg({name})");
        if is_set {
            println!("cargo::rustc-cfg={name}");
        }
    }
}
