//! Which characters are the same but for their case, under Unicode's simple case folding.

use alloc::{vec, vec::Vec};

/// Characters that have the same folding as others, but are neither their upper nor their lower
/// case: final and symbol forms, title cases, and old forms of Cyrillic letters.
const ODD_FORMS: &str = "µǅǈǋǲ\u{345}ςϐϑϕϖϰϱϴϵᲀᲁᲂᲃᲄᲅᲆᲇᲈẛᾈᾉᾊᾋᾌᾍᾎᾏᾘᾙᾚᾛᾜᾝᾞᾟᾨᾩᾪᾫᾬᾭᾮᾯᾼῌῼﬅ";

/// The simple case mapping of `c`: `mapped` if that is a single character, and otherwise `c`
/// itself.
fn simply(c: char, mut mapped: impl ExactSizeIterator<Item = char>) -> char {
    if mapped.len() == 1 { mapped.next().unwrap_or(c) } else { c }
}

/// A character that stands for all those that have the same case folding as `c`.
fn key(c: char) -> char {
    let upper = simply(c, c.to_uppercase());
    // Both ligatures for "st" fold to one, though neither has a case of its own.
    if c == 'ﬅ' { 'ﬆ' } else { simply(upper, upper.to_lowercase()) }
}

/// The cases of the characters in some patterns, other than those of ASCII.
#[derive(Default)]
pub(super) struct Cases {
    /// An entry for each character that has another case. Its cases form a ring, with a `next` and
    /// a `first`.
    sorted: Vec<Entry>,
    /// One more than the index of the entry for each character of two bytes, which most alphabets
    /// have.
    indices: Vec<u16>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Entry {
    c: char,
    next: char,
    first: char,
}

impl Cases {
    pub(super) fn of(chars: impl Iterator<Item = char>) -> Self {
        // A long list has the same few letters again and again.
        let mut seen = ['\0'; 256];
        let is_new =
            |&c: &char| !c.is_ascii() && core::mem::replace(&mut seen[c as usize % 256], c) != c;
        let mut chars: Vec<_> = chars.filter(is_new).collect();
        chars.sort_unstable();
        chars.dedup();
        let odd_forms = ODD_FORMS.chars().filter(|_| !chars.is_empty()).map(|odd| (key(odd), odd));
        let odd_forms = Vec::from_iter(odd_forms);
        let mut sorted = Vec::new();
        for c in chars {
            let key = key(c);
            let odd = odd_forms.iter().filter(|odd| odd.0 == key).map(|odd| odd.1);
            let mut ring = Vec::from_iter(odd.chain([c, key, simply(key, key.to_uppercase())]));
            ring.retain(|other| other.len_utf8() == c.len_utf8());
            ring.sort_unstable();
            ring.dedup();
            if let [first, _, ..] = ring[..] {
                let pairs = ring.iter().zip(ring.iter().cycle().skip(1));
                sorted.extend(pairs.map(|(&c, &next)| Entry { c, next, first }));
            }
        }
        sorted.sort_unstable();
        sorted.dedup();
        let mut indices = vec![0; if sorted.is_empty() { 0 } else { 0x800 }];
        for (entry, index) in sorted.iter().zip(1..) {
            if let Some(slot) = indices.get_mut(entry.c as usize) {
                *slot = index;
            }
        }
        Self { sorted, indices }
    }

    pub(super) fn is_empty(&self) -> bool {
        self.sorted.is_empty()
    }

    #[inline]
    fn entry(&self, c: char) -> Option<&Entry> {
        self.sorted.get(match self.indices.get(c as usize) {
            Some(&index) => usize::from(index).wrapping_sub(1),
            None => self.sorted.binary_search_by_key(&c, |entry| entry.c).ok()?,
        })
    }

    /// The one case that stands for all of a character's.
    #[inline]
    pub(super) fn fold(&self, c: char) -> char {
        if c.is_ascii() { c.to_ascii_lowercase() } else { self.entry(c).map_or(c, |e| e.first) }
    }

    /// Another case of `c`, if it has one. Repeating this goes through them all.
    pub(super) fn next(&self, c: char) -> char {
        match c {
            'a'..='z' => c.to_ascii_uppercase(),
            'A'..='Z' => c.to_ascii_lowercase(),
            _ => self.entry(c).map_or(c, |entry| entry.next),
        }
    }

    /// The most cases that any character has.
    pub(super) fn most(&self) -> usize {
        let count = |entry: &Entry| {
            let others = core::iter::successors(Some(entry.next), |&c| Some(self.next(c)));
            1 + others.take_while(|&c| c != entry.c).count()
        };
        self.sorted.iter().map(count).fold(2, usize::max)
    }
}
