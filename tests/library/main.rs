//! The library, tested through its public interface.

#[path = "../support/mod.rs"]
mod support;

mod accessors;
mod adapter_laws;
mod api;
#[cfg(feature = "regex")]
mod classes;
mod codec;
mod colour_laws;
mod colours;
mod combination;
mod defaults;
#[cfg(feature = "regex")]
mod dependencies;
#[cfg(feature = "full-regex")]
mod expressions;
#[cfg(feature = "full-regex")]
mod groups_and_prompts;
mod handover;
mod io;
mod known_answers;
#[cfg(feature = "full-regex")]
mod long_matches;
mod mock;
mod properties;
mod read_buffer;
#[cfg(feature = "regex")]
mod regex_laws;
mod releasing_when;
mod resuming_laws;
mod rewrite;
mod rewrite_reader;
#[cfg(feature = "full-regex")]
mod shape_laws;
mod sockets;
mod stream;
mod text;
mod token_laws;
mod tokens;
