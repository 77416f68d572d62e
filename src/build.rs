//! Tells the library whether the compiler will turn plain loops into vector instructions. Where it
//! will not, filtering a user's own token type is slower than the plain loop.

fn main() {
    println!("cargo::rerun-if-changed=src/build.rs");
    println!("cargo::rustc-check-cfg=cfg(loops_stay_scalar)");
    if std::env::var("OPT_LEVEL").is_ok_and(|level| level != "2" && level != "3") {
        println!("cargo::rustc-cfg=loops_stay_scalar");
    }
}
