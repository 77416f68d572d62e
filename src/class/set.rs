//! One position of a pattern with wildcards.

use alloc::{vec, vec::Vec};

/// The tokens that one position of a [`ClassMatcher`](super::ClassMatcher)'s pattern accepts.
///
/// ```
/// use stream_matcher::{Class, ClassMatcher};
///
/// let grade = [Class::one_of('A'..='F'), Class::none_of(['+', '-']), Class::any(), Class::from('.')];
/// assert_eq!(ClassMatcher::new([grade])?.scan(&['B', ' ', '1', '.']).count(), 1);
/// # Ok::<(), stream_matcher::PatternError>(())
/// ```
#[derive(Clone)]
pub struct Class<T> {
    pub(super) tokens: Vec<T>,
    pub(super) is_negated: bool,
}

opaque_debug!(Class<T>);

impl<T> Class<T> {
    /// Accepts every token.
    pub fn any() -> Self {
        Self::none_of([])
    }

    /// Accepts a token that any of `tokens` equals. If there are none, its pattern never matches.
    ///
    /// For bytes, write `one_of(*b"AG")` or `one_of(b'0'..=b'9')`. Other tokens are compared one
    /// after another, so for a wide range, give your type a value that equals every token in it.
    pub fn one_of(tokens: impl IntoIterator<Item = T>) -> Self {
        Self { tokens: tokens.into_iter().collect(), is_negated: false }
    }

    /// Accepts a token that none of `tokens` equals.
    pub fn none_of(tokens: impl IntoIterator<Item = T>) -> Self {
        Self { is_negated: true, ..Self::one_of(tokens) }
    }

    #[inline]
    pub(super) fn accepts<U: ?Sized>(&self, token: &U) -> bool
    where
        T: PartialEq<U>,
    {
        self.tokens.iter().any(|own| *own == *token) != self.is_negated
    }

    /// The index of the first of `tokens` that it accepts.
    #[inline]
    pub(super) fn find<U>(&self, tokens: &[U]) -> Option<usize>
    where
        T: PartialEq<U>,
    {
        match (&self.tokens[..], self.is_negated) {
            // The compiler can then make a loop for each kind of token that this one may be.
            ([only], false) => tokens.iter().position(|token| *only == *token),
            _ => tokens.iter().position(|token| self.accepts(token)),
        }
    }
}

/// Accepts a token that this one equals.
impl<T> From<T> for Class<T> {
    fn from(token: T) -> Self {
        Self { tokens: vec![token], is_negated: false }
    }
}

/// A class of bytes, with a bit for each.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct ByteSet([u64; 4]);

impl ByteSet {
    pub(crate) const ALL: Self = Self([u64::MAX; 4]);

    pub(crate) fn of(bytes: impl IntoIterator<Item = u8>) -> Self {
        let mut words = [0; 4];
        for byte in bytes {
            words[usize::from(byte / 64)] |= 1 << (byte % 64);
        }
        Self(words)
    }

    pub(super) fn of_class(bytes: &[u8], is_negated: bool) -> Self {
        Self(Self::of(bytes.iter().copied()).0.map(|word| if is_negated { !word } else { word }))
    }

    pub(crate) fn bytes(&self) -> impl Iterator<Item = u8> {
        ones(self.0).map(|bit| bit as u8)
    }
}

/// The indices of the bits that are set.
pub(super) fn ones(words: impl IntoIterator<Item = u64>) -> impl Iterator<Item = usize> {
    words.into_iter().enumerate().flat_map(|(index, mut word)| {
        core::iter::from_fn(move || {
            let bit = (word != 0).then(|| 64 * index + word.trailing_zeros() as usize);
            word &= word.wrapping_sub(1);
            bit
        })
    })
}
