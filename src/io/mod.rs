//! Reading up to a match, and replacing matches while writing.

mod buffered;
mod replace;
#[cfg(feature = "tokio")]
mod replace_async;
mod rewriter;
mod until;
#[cfg(feature = "tokio")]
mod until_async;

pub use self::replace::Replace;
pub use self::until::Until;
