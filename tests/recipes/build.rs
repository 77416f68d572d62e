//! Copies each recipe's code out of the docs, into a file that is named after its heading. The
//! tests include those files, and so run the very text that users paste.

use std::path::PathBuf;
use std::{env, fs, io};

const RECIPES: &str = "../../docs/recipes";

fn main() -> io::Result<()> {
    println!("cargo::rerun-if-changed={RECIPES}");
    let out = PathBuf::from(env::var_os("OUT_DIR").expect("Cargo sets it"));
    // A recipe that has been deleted must not live on here.
    fs::remove_dir_all(&out)?;
    fs::create_dir(&out)?;
    for page in fs::read_dir(RECIPES)? {
        for section in fs::read_to_string(page?.path())?.split("\n## ").skip(1) {
            let heading = section.lines().next().unwrap_or_default();
            let name = heading.to_lowercase().replace([' ', '-'], "_").replace(['\'', ','], "");
            let (_, rest) = section.split_once("```rust\n").expect("a recipe has code");
            let (code, _) = rest.split_once("```").expect("its code ends");
            fs::write(out.join(name).with_extension("rs"), code)?;
        }
    }
    Ok(())
}
