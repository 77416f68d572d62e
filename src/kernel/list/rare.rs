//! The sweep for one to three rare bytes, one of which is in every needle.

use alloc::vec::Vec;

use super::needles::{Needles, REACH};

/// With more of the input than this, the bytes are not worth a try.
const MAX_SHARE: f32 = 0.012;

pub(in crate::kernel) struct RareBytes {
    /// The first is repeated if there are fewer than three.
    pub(in crate::kernel) bytes: [u8; 3],
    /// The offsets at which needles have them, with the top bit for 0.
    pub(super) offsets: u32,
}

impl RareBytes {
    pub(super) fn new(needles: Needles<'_>) -> Option<Self> {
        let (mut left, mut bytes, mut offsets) = (needles.spans.to_vec(), Vec::new(), 0);
        let text = needles.spellings[0];
        while !left.is_empty() {
            // Next comes the byte that has the least share of the input for each needle that it serves.
            let mut counts = [0_u16; 256];
            left.iter()
                .flat_map(|span| &text[span.clone()])
                .for_each(|&b| counts[usize::from(b)] += 1);
            let cost = |&at: &usize| {
                let count = usize::from(counts[usize::from(text[at])]).min(left.len());
                needles.values(at).map(|byte| needles.shares.of(byte)).sum::<f32>() / count as f32
            };
            let best = left[0].clone().min_by(|a, b| cost(a).total_cmp(&cost(b)))?;
            for byte in needles.values(best) {
                bytes.extend((!bytes.contains(&byte)).then_some(byte));
            }
            if bytes.len() > 3
                || bytes.iter().map(|&b| needles.shares.of(b)).sum::<f32>() > MAX_SHARE
            {
                return None;
            }
            left.retain(|span| {
                let found =
                    span.clone().position(|at| needles.values(at).all(|b| bytes.contains(&b)));
                found.inspect(|offset| offsets |= 1 << (REACH - 1 - offset)).is_none()
            });
        }
        let first = *bytes.first()?;
        Some(Self { bytes: [0, 1, 2].map(|index| *bytes.get(index).unwrap_or(&first)), offsets })
    }
}
