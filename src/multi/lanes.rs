//! Running the DFA alone, where matches or candidates are dense.
//!
//! Each step has to wait for the one before. So this cuts a window into eight *lanes*, and steps
//! through them side by side. Each lane but the first guesses that it begins at the root.

use super::dfa::{Dfa, Step};
use super::node::NodeId;
use crate::batch::Batch;
use crate::kernel::{BLOCK, top_bits};

pub(super) const LANES: usize = 8;

/// Reads `LEN` bytes for each lane from `node` on, or fewer if their occurrences fill the batch.
/// The bytes lie `distance` after the batch's origin. Returns how many it has read, and the last
/// entry of the table, which must be complete.
#[inline(never)]
pub(super) fn run<const LEN: usize>(
    table: &Dfa,
    node: NodeId,
    bytes: &[u8],
    batch: &mut Batch,
    distance: usize,
) -> (usize, u32) {
    let Some(window) = bytes.as_chunks().0.first_chunk() else { return (0, node) };
    let entries = &mut [[0; LEN]; LANES];
    step_through(table, node, window, entries);
    let entries = entries.as_flattened();
    for (block, of_block) in entries.as_chunks().0.iter().enumerate() {
        let mut ends = top_bits(of_block);
        while ends != 0 {
            let index = block * BLOCK + ends.trailing_zeros() as usize;
            batch.push(distance + index + 1, Step::unpack(entries[index]).node);
            if batch.is_full() {
                return (index + 1, entries[index]);
            }
            ends &= ends - 1;
        }
    }
    (entries.len(), entries[entries.len() - 1])
}

/// Sets each of `entries` to the table's entry after one byte of `window`.
#[inline(never)]
fn step_through<const LEN: usize>(
    table: &Dfa,
    node: NodeId,
    window: &[[u8; LEN]; LANES],
    entries: &mut [[u32; LEN]; LANES],
) {
    let mut latest = [0; LANES];
    latest[0] = node;
    for at in 0..LEN {
        for lane in 0..LANES {
            latest[lane] = table.entry(latest[lane], window[lane][at]);
            entries[lane][at] = latest[lane];
        }
    }
    // The true state runs on into each lane, until it meets the guess.
    for lane in 1..LANES {
        let mut truth = entries[lane - 1][LEN - 1];
        for at in 0..LEN {
            truth = table.entry(truth, window[lane][at]);
            if core::mem::replace(&mut entries[lane][at], truth) == truth {
                break;
            }
        }
    }
}
