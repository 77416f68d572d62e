//! Turns a fuzzer's bytes into a search. Input is built from pieces of the patterns, so that a few
//! bytes make many blocks of near misses.

use libfuzzer_sys::arbitrary::{Result, Unstructured};

use crate::support::case::Case;

pub fn case(bytes: &[u8], max_patterns: usize) -> Result<Case> {
    let dice = &mut Unstructured::new(bytes);
    let letters = *dice.choose(&[1, 3, 255])?;
    let (origin, seed) = (dice.arbitrary::<u32>()?.into(), dice.arbitrary::<u16>()?.into());
    let mut case = Case { origin, seed, ..Case::default() };
    for _ in 0..dice.int_in_range(1..=max_patterns)? {
        let mut pattern = repetition(dice, letters)?;
        let flaw = dice.int_in_range(0..=pattern.len())?;
        if let Some(token) = pattern.get_mut(flaw) {
            *token = dice.int_in_range(0..=letters)?;
        }
        case.patterns.push(pattern);
    }
    if max_patterns > 1 && dice.ratio(1, 3)? {
        lengthen(&mut case, *dice.choose(&[0, 10, 30, 140])?, dice.int_in_range(1..=30)?, letters);
    }
    if dice.ratio(1, 3)? {
        case.primed = piece(dice, &case.patterns)?;
    }
    while !dice.is_empty() && case.input.len() < 2000 {
        match dice.int_in_range(0..=3)? {
            0 => case.sizes.push(dice.int_in_range(0..=500)?),
            1 => case.input.extend(repetition(dice, letters)?),
            2 => case.input.extend(piece(dice, &case.patterns)?),
            _ => case.input.extend(dice.choose(&case.patterns).cloned()?),
        }
    }
    // Around `a`, so that ignoring case has letters to work on.
    let texts = case.patterns.iter_mut().chain([&mut case.primed, &mut case.input]);
    texts.flatten().for_each(|byte| *byte = byte.wrapping_add(b'a'));
    Ok(case)
}

/// Filters choose their method by the number of patterns, and by the shortest one.
fn lengthen(case: &mut Case, count: usize, shortest: usize, letters: u8) {
    let mut below = case.choices();
    case.patterns.resize(count.max(case.patterns.len()), Vec::new());
    for pattern in &mut case.patterns {
        pattern.resize_with(shortest.max(pattern.len()), || below(usize::from(letters) + 1) as u8);
    }
}

fn repetition(dice: &mut Unstructured<'_>, letters: u8) -> Result<Vec<u8>> {
    let (period, longest) = (dice.int_in_range(1..=12)?, *dice.choose(&[4, 12, 40, 255])?);
    let unit: Vec<_> =
        (0..period).map(|_| dice.int_in_range(0..=letters)).collect::<Result<_>>()?;
    Ok(unit.into_iter().cycle().take(dice.int_in_range(1..=longest)?).collect())
}

fn piece(dice: &mut Unstructured<'_>, patterns: &[Vec<u8>]) -> Result<Vec<u8>> {
    let pattern = dice.choose(patterns)?;
    let end = dice.int_in_range(0..=pattern.len())?;
    Ok(pattern[dice.int_in_range(0..=end)?..end].to_vec())
}
