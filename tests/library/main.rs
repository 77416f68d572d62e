//! The library, tested through its public interface.

#[path = "../support/mod.rs"]
mod support;

mod adapter_laws;
mod api;
mod codec;
mod handover;
mod io;
mod known_answers;
mod mock;
mod properties;
mod resuming_laws;
mod sockets;
mod stream;
