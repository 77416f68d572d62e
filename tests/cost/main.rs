//! What the library costs. It is a program of its own because it replaces the allocator.

mod allocator;
mod colours;
mod counts;
#[cfg(feature = "full-regex")]
mod expressions;
mod instructions;
mod limits;
mod reads;
