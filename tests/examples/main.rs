//! The examples, run as programs.

mod dna;
mod mask;
mod program;
mod servers;
mod tokens;
