//! The races of the benchmark. They are a library so that `against.sh` can link them twice, each
//! time to another version of `stream-matcher`.

mod automata;
pub mod chart;
mod debian;
mod decoders;
mod engines;
pub mod heap;
pub mod inputs;
mod line_inputs;
mod list;
mod race;
mod real_lists;
pub mod referee;
mod seams;
pub mod suites;
pub mod table;
#[cfg(feature = "vectorscan")]
mod vectorscan;
