//! Output that shares its chunk's memory for as long as the two agree.

use alloc::vec::Vec;

use bytes::Bytes;

use crate::split::Output;

pub(super) struct CopyOnWrite<'c> {
    chunk: &'c Bytes,
    /// Until there is a copy, the output is this many of the chunk's first bytes.
    shared: usize,
    copy: Option<Vec<u8>>,
}

impl<'c> CopyOnWrite<'c> {
    /// The output that `edit` makes of `chunk`.
    #[inline]
    pub(super) fn collect(chunk: &'c Bytes, edit: impl FnOnce(&mut Self)) -> Bytes {
        let mut output = Self { chunk, shared: 0, copy: None };
        edit(&mut output);
        output.copy.map_or_else(|| chunk.slice(..output.shared), Bytes::from)
    }
}

impl Output for CopyOnWrite<'_> {
    #[inline]
    fn len(&self) -> usize {
        self.copy.as_ref().map_or(self.shared, Vec::len)
    }

    #[inline]
    fn push_unchanged(&mut self, bytes: &[u8]) {
        // Only bytes that were held have to be compared, as the others still lie in the chunk.
        let agrees = |next: &[u8]| core::ptr::eq(next, bytes) || next == bytes;
        if self.copy.is_none() && self.chunk[self.shared..].get(..bytes.len()).is_some_and(agrees) {
            self.shared += bytes.len();
        } else {
            self.to_mut().extend_from_slice(bytes);
        }
    }

    #[inline]
    fn to_mut(&mut self) -> &mut Vec<u8> {
        self.copy.get_or_insert_with(|| {
            let mut copy = Vec::with_capacity(self.chunk.len());
            copy.extend_from_slice(&self.chunk[..self.shared]);
            copy
        })
    }
}
