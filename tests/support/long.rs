//! The laws on 100 to 600 KB. Only such input reaches the widest lanes, the long skips over quiet
//! input, and the kernels' changes of level and hand-backs from the automaton.

use stream_matcher::{Matcher, Rewriter};

use super::case::Case;
use super::classes::classes_under;
use super::laws::under;
use super::oracle::{Rule, found};

/// A case with some of the same patterns, over stretches that are quiet, dense, or full of near
/// misses.
fn lengthened(case: &Case) -> Case {
    let (mut long, mut below) = (case.clone(), case.choices());
    long.patterns.truncate([2, 4, 9][below(3)]);
    // Each pattern has a capital of its own, so a near miss of one is no match of another, to slow
    // the oracle down.
    for (pattern, capital) in long.patterns.iter_mut().zip(b'A'..) {
        pattern.truncate(5 + below(40));
        pattern.insert(pattern.len() - below(2) * below(pattern.len()), capital);
    }
    // Near misses of a long run of one letter pass every probe, and so defeat the kernel for one
    // pattern.
    if below(2) == 0 {
        long.patterns[0] = vec![b'A'; 30 + below(30)];
    }
    let len = 100_000 + below(500_000) * below(100) / 100;
    for kind in (below(3)..).map(|turn| turn % 3) {
        let start = long.input.len();
        let end = len.min(start + 1 + below([150_000, 10_000, 80_000][kind]));
        let miss = below(64);
        let patterns = &long.patterns[..if below(2) == 0 { 1 } else { long.patterns.len() }];
        while long.input.len() < end {
            let pattern = &patterns[below(patterns.len())];
            match kind {
                0 => {
                    long.input.resize(long.input.len() + below(9000), b'z');
                    long.input.extend(pattern);
                }
                1 => long.input.extend([&b"zzz"[below(4)..], pattern].concat()),
                _ => {
                    long.input.extend(pattern);
                    let spoilt = long.input.len() - 1 - miss % pattern.len();
                    long.input[spoilt] = b'y';
                }
            }
        }
        if long.input.len() >= len {
            break;
        }
    }
    long.sizes = Vec::from_iter((0..below(12)).map(|_| below(100_000)));
    long
}

fn check_split(case: &Case, matcher: impl Matcher<Token = u8>, rule: Rule) {
    let (mut seen, mut output) = (Vec::new(), Vec::new());
    let mut copy = Rewriter::new(matcher, |m, bytes, out| {
        seen.extend(m.map(found));
        out.extend_from_slice(bytes);
    });
    case.chunks().iter().for_each(|chunk| copy.push(chunk, &mut output));
    copy.finish(&mut output);
    assert!(output == case.input && seen == case.matches(rule), "split, {rule:?}");
}

macro_rules! check_scan {
    ($case:expr, $matcher:expr, $token:expr) => {
        let (mut matcher, mut seen) = ($matcher, Vec::new());
        for chunk in $case.chunks() {
            seen.extend(matcher.scan(&$token(chunk)).map(found));
        }
        assert!(seen == $case.matches(Rule::Every), "scan");
    };
}

pub fn check(case: &Case) {
    let (case, byte) = (&lengthened(case), |byte| byte);
    let (first, wide) = (&case.first_pattern(), |chunk| super::case::tokens(chunk, u16::from));
    check_scan!(first, first.single(byte), Vec::from);
    check_scan!(first, first.single(u16::from), wide);
    check_split(first, first.single(byte), Rule::Apart);

    let rule = [Rule::Apart, Rule::Merged, Rule::Longest][case.seed as usize % 3];
    check_scan!(case, case.multi(byte), Vec::from);
    check_scan!(case, case.multi(u16::from), wide);
    check_split(case, under(rule, case.multi(byte)), rule);

    // With no wildcards in its patterns, a class matcher must find the same.
    check_scan!(case, case.class_matcher(byte), Vec::from);
    check_split(case, classes_under(rule, case.class_matcher(byte)), rule);
}
