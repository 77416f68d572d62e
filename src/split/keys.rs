//! What a matcher is shown of each of the caller's tokens.

pub(crate) trait Keys<U> {
    type Key;

    /// Is told of each token that the matcher will be shown, once and in order.
    fn note(&mut self, token: &U);

    /// The key of the token that was last noted, which is `token`.
    fn last<'a>(&'a self, token: &'a U) -> Option<&'a Self::Key>;
}

/// Each token is its own key.
#[derive(Clone)]
pub(crate) struct Itself;

impl<U> Keys<U> for Itself {
    type Key = U;

    #[inline]
    fn note(&mut self, _: &U) {}

    #[inline]
    fn last<'a>(&'a self, token: &'a U) -> Option<&'a U> {
        Some(token)
    }
}

/// The caller's function gives the keys.
pub(crate) struct ByKey<K, G> {
    key_of: G,
    last: Option<K>,
}

impl<K, G> ByKey<K, G> {
    pub(crate) fn new(key_of: G) -> Self {
        Self { key_of, last: None }
    }
}

impl<U, K, G: FnMut(&U) -> K> Keys<U> for ByKey<K, G> {
    type Key = K;

    #[inline]
    fn note(&mut self, token: &U) {
        self.last = Some((self.key_of)(token));
    }

    #[inline]
    fn last<'a>(&'a self, _: &'a U) -> Option<&'a K> {
        self.last.as_ref()
    }
}
