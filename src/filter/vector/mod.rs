//! The kernels, which use vector instructions.

pub(super) mod list;
pub(super) mod lone_token;
mod pattern;
