//! The examples, run as programs.

mod dna;
mod mask;
mod program;
mod tcp;
mod tokens;
