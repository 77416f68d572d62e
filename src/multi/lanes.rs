//! Running the table of steps alone, where matches or candidates are dense.
//!
//! Each step has to wait for the one before. So this cuts a window into eight *lanes*, and steps through
//! them side by side. Each lane but the first guesses that it begins at the root.

use super::byte_table::ByteTable;
use super::node::NodeId;

pub(super) const LANES: usize = 8;

/// The table's entry after each byte of `window`, from `node` on. The table must be complete.
#[inline(never)]
pub(super) fn run<const LEN: usize>(
    table: &ByteTable,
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
