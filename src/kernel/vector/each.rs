//! The sweep for a short list of any small tokens, which probes the first tokens of each pattern.

use core::ops::Range;

use fearless_simd::dispatch;

use super::compare::{all_equal, sweep};
use super::level;
use crate::kernel::Block;

/// The first block in which a start at or after `from` passes `count` probes of some pattern; or an
/// empty one that ends with the chunk.
#[inline(never)]
pub(in crate::kernel) fn compare_each<T: PartialEq<U>, U>(
    count: usize,
    tokens: &[T],
    spans: &[Range<usize>],
    chunk: &[U],
    from: usize,
) -> Block {
    dispatch!(level(), simd => sweep(
        chunk,
        from,
        count - 1,
        #[inline(always)]
        |window| {
            let mut starts = 0;
            for span in spans {
                let mut ruled_out = 0;
                for (offset, token) in tokens[span.clone()].iter().take(count).enumerate() {
                    ruled_out |= !all_equal(simd, [token], [window]) >> offset;
                }
                starts |= !ruled_out;
            }
            starts
        },
    ))
}
