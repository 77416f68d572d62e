//! Buffers that may have to hold a match of many megabytes, and should not stay that large.

use alloc::vec::Vec;

/// No ordinary chunk makes a buffer larger than this.
pub(crate) const LARGE: usize = 512 << 10;

/// Appends `bytes`. A large buffer grows by a quarter, as doubling would leave up to half of it
/// unused.
#[inline]
pub(crate) fn append(buffer: &mut Vec<u8>, bytes: &[u8]) {
    if buffer.len() > LARGE && buffer.capacity() - buffer.len() < bytes.len() {
        buffer.reserve_exact(bytes.len().max(buffer.len() / 4));
    }
    buffer.extend_from_slice(bytes);
}

/// Frees the spare room of a large buffer that is mostly empty.
#[inline]
pub(crate) fn give_back(buffer: &mut Vec<u8>) {
    if buffer.capacity() > LARGE && buffer.capacity() / 4 > buffer.len() {
        buffer.shrink_to_fit();
    }
}
