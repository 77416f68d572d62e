//! The naive oracle, and the laws that tie the matchers to it. The library's unit tests, the
//! integration tests and the fuzz targets all use these.

pub mod case;
pub mod classes;
#[cfg(feature = "full-regex")]
pub mod expressions;
pub mod laws;
pub mod long;
pub mod oracle;
pub mod text;
