//! Tells the library how far the compiler will optimise it, as that decides whether the vector kernels
//! are faster than the plain loop.

fn main() {
    println!("cargo::rerun-if-changed=src/build.rs");
    println!("cargo::rustc-check-cfg=cfg(fuzzing, loops_stay_scalar, unoptimised)");
    let level = std::env::var("OPT_LEVEL").unwrap_or_default();
    // The compiler will not turn the loops over a user's own token type into vector instructions.
    if matches!(&*level, "0" | "1" | "s" | "z") {
        println!("cargo::rustc-cfg=loops_stay_scalar");
    }
    // Each vector instruction will be a function call.
    if level == "0" {
        println!("cargo::rustc-cfg=unoptimised");
    }
}
