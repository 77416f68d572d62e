//! The library, tested through its public interface.

#[path = "../support/mod.rs"]
mod support;

mod accessors;
mod adapter_laws;
mod api;
mod codec;
mod colour_laws;
mod colours;
mod combination;
mod handover;
mod io;
mod known_answers;
mod mock;
mod properties;
mod read_buffer;
mod resuming_laws;
mod rewrite;
mod rewrite_reader;
mod sockets;
mod stream;
mod text;
