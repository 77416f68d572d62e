//! Reading up to a match, and replacing matches while writing.

mod buffered;
mod replace;
mod until;
#[cfg(feature = "tokio")]
mod until_async;

pub use self::replace::Replace;
pub use self::until::Until;
