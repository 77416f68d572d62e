//! Text cut into lines of several lengths.

use fastrand::Rng;

use crate::inputs::{Inputs, LEN};

/// English in lines of `mean` bytes on average, not counting their `\n`. The lengths are spread
/// evenly from one byte to twice the mean, so that no branch predictor can guess them.
fn rewrapped(english: &[u8], mean: usize) -> Vec<u8> {
    let unbroken = |&byte| if matches!(byte, b'\r' | b'\n') { b' ' } else { byte };
    let mut text: Vec<u8> = english[..LEN / 2].iter().map(unbroken).collect();
    let (mut rng, mut start) = (Rng::with_seed(12), 0);
    loop {
        let end = start + rng.usize(1..2 * mean);
        let Some(byte) = text.get_mut(end) else { return text };
        (*byte, start) = (b'\n', end + 1);
    }
}

/// A label and an input for each mean length.
pub fn of_each_length(inputs: &Inputs) -> [(String, Vec<u8>); 4] {
    [12, 40, 120, 500].map(|mean| (format!("{mean} bytes"), rewrapped(&inputs.english, mean)))
}

/// `text` with `ending` in place of each `\n`.
pub fn ending_in(ending: &[u8], text: &[u8]) -> Vec<u8> {
    text.split(|&byte| byte == b'\n').collect::<Vec<_>>().join(ending)
}
