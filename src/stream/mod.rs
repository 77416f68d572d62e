//! Matching over an async [`Stream`] of tokens or of chunks.
//!
//! Every adapter here pulls from its source only on demand, and passes an error on without losing
//! its place. All of its state is in the adapter, so a cancelled `next()` loses nothing. It is
//! `Send` when its parts are, and `Unpin` when its source is. Over a source that is always ready,
//! it still returns `Poll::Pending` now and then, so that other tasks get to run.
//!
//! The start of a pattern is [held](crate#held-bytes) until more input comes, or the source ends.
//!
//! A `RegexMatcher` can fail, so with one a stream of chunks needs an error that is
//! `From<`[`MatchTooLong`]`>`. If your source's is not, put `map_err(std::io::Error::other)` first.
//!
//! [`MatchTooLong`]: crate::MatchTooLong

/// Gives an adapter what all have that keep a `source`: the ways to it, `FusedStream` and `Debug`.
macro_rules! adapter_of_source {
    ($name:ident<$($param:ident $(: $bound:ident)?),*>) => {
        impl<$($param $(: $bound)?),*> $name<$($param),*> {
            /// The source stream.
            pub fn get_ref(&self) -> &S {
                &self.source.stream
            }

            /// The source stream. The matcher does not see what you take from it.
            pub fn get_mut(&mut self) -> &mut S {
                &mut self.source.stream
            }

            /// [`get_mut`](Self::get_mut) for an adapter that is pinned.
            pub fn get_pin_mut(self: core::pin::Pin<&mut Self>) -> core::pin::Pin<&mut S> {
                self.project().source.stream()
            }

            /// The source stream. What was pulled from it but not yet handed out is dropped.
            pub fn into_inner(self) -> S {
                self.source.stream
            }
        }

        impl<$($param $(: $bound)?),*> futures_core::FusedStream for $name<$($param),*>
        where
            Self: Stream,
        {
            fn is_terminated(&self) -> bool {
                self.source.is_terminated
            }
        }

        opaque_debug!($name<$($param $(: $bound)?),*>);
    };
}

mod chunk_editor;
mod chunk_splitter;
mod copy_on_write;
mod matches;
mod replace;
mod scan;
mod source;
mod split;
mod split_matches;
mod split_str;

use alloc::{string::String, vec::Vec};

use bytes::Bytes;
use futures_core::{Stream, TryStream};

pub use self::matches::{Matches, TryMatches};
pub use self::replace::{TryReplace, TryRewrite, TryRewriteStr};
pub use self::scan::TryScan;
pub use self::split::TrySplit;
pub use self::split_matches::{
    SplitMatches, SplitMatchesByKey, TrySplitMatches, TrySplitMatchesByKey,
};
pub use self::split_str::TrySplitStr;
use crate::rewrite::{Replacing, Rewriting, RewritingText};
use crate::split::{ByKey, Itself, TokenSplitter};
use crate::{Match, Matcher, MayFail};

/// Adds matching to every [`Stream`].
pub trait MatchStreamExt: Stream + Sized {
    /// Turns tokens into the matches among them.
    ///
    /// ```
    /// use futures::{StreamExt, stream};
    /// use stream_matcher::{StreamMatcher, stream::MatchStreamExt};
    ///
    /// # futures::executor::block_on(async {
    /// let statuses = stream::iter([200, 500, 500, 500, 200]);
    /// let mut outages = statuses.matches(StreamMatcher::new([500; 3])?);
    /// assert_eq!(outages.next().await.unwrap().range(), 1..4);
    /// # Ok::<(), std::io::Error>(()) }).unwrap();
    /// ```
    fn matches<M>(self, matcher: M) -> Matches<Self, M>
    where
        M: Matcher<Token: PartialEq<Self::Item>>,
    {
        Matches::new(self, matcher)
    }

    /// Turns `Result` tokens, such as decoded frames, into the matches among them.
    ///
    /// ```
    /// use futures::TryStreamExt;
    /// use stream_matcher::{StreamMatcher, stream::MatchStreamExt};
    /// use tokio_util::codec::{FramedRead, LinesCodec};
    ///
    /// # futures::executor::block_on(async {
    /// let lines = FramedRead::new(&b"HELO\nRSET\nQUIT\n"[..], LinesCodec::new());
    /// let mut found = lines.try_matches(StreamMatcher::new(["RSET", "QUIT"])?);
    /// assert_eq!(found.try_next().await?.unwrap().range(), 1..3);
    /// # Ok::<(), Box<dyn std::error::Error>>(()) }).unwrap();
    /// ```
    fn try_matches<M>(self, matcher: M) -> TryMatches<Self, M>
    where
        Self: TryStream,
        M: Matcher<Token: PartialEq<Self::Ok>>,
    {
        TryMatches::new(self, matcher)
    }

    /// Hands back every token, with those of each match gathered in one [`Piece`](crate::Piece), as
    /// [an iterator's `split_matches`](crate::iter::MatchIterExt::split_matches) does.
    ///
    /// ```
    /// use futures::{StreamExt, stream};
    /// use stream_matcher::{Piece, StreamMatcher, stream::MatchStreamExt};
    ///
    /// # futures::executor::block_on(async {
    /// let mut pieces = stream::iter([7, 198, 198]).split_matches(StreamMatcher::new([198, 198])?);
    /// assert_eq!(pieces.next().await, Some(Piece::Data(7)));
    /// assert!(matches!(pieces.next().await, Some(Piece::Match(_, ids)) if ids == [198, 198]));
    /// # Ok::<(), std::io::Error>(()) }).unwrap();
    /// ```
    fn split_matches<M>(self, matcher: M) -> SplitMatches<Self, M>
    where
        M: Matcher<Token: PartialEq<Self::Item>>,
    {
        SplitMatches::new(self, TokenSplitter::new(matcher, Itself))
    }

    /// Like [`split_matches`](Self::split_matches), for `Result` tokens. An error comes out at
    /// once, ahead of any tokens that are held.
    fn try_split_matches<M>(self, matcher: M) -> TrySplitMatches<Self, M>
    where
        Self: TryStream,
        M: Matcher<Token: PartialEq<Self::Ok>>,
    {
        TrySplitMatches::new(self, TokenSplitter::new(matcher, Itself))
    }

    /// Like [`split_matches`](Self::split_matches), but shows the matcher a key for each token, as
    /// [an iterator's `split_matches_by_key`](crate::iter::MatchIterExt::split_matches_by_key)
    /// does.
    fn split_matches_by_key<M, K, G>(
        self,
        matcher: M,
        key_of: G,
    ) -> SplitMatchesByKey<Self, M, K, G>
    where
        M: Matcher<Token: PartialEq<K>>,
        G: FnMut(&Self::Item) -> K,
    {
        SplitMatchesByKey::new(self, TokenSplitter::new(matcher, ByKey::new(key_of)))
    }

    /// Like [`split_matches_by_key`](Self::split_matches_by_key), for `Result` tokens. An error
    /// gets no key, and comes out at once, ahead of any tokens that are held.
    fn try_split_matches_by_key<M, K, G>(
        self,
        matcher: M,
        key_of: G,
    ) -> TrySplitMatchesByKey<Self, M, K, G>
    where
        Self: TryStream,
        M: Matcher<Token: PartialEq<K>>,
        G: FnMut(&Self::Ok) -> K,
    {
        TrySplitMatchesByKey::new(self, TokenSplitter::new(matcher, ByKey::new(key_of)))
    }

    /// Turns `Result` chunks, such as an HTTP body, into the matches among their tokens.
    ///
    /// ```
    /// use futures::{TryStreamExt, stream};
    /// use stream_matcher::{StreamMatcher, stream::MatchStreamExt};
    ///
    /// # futures::executor::block_on(async {
    /// let body = stream::iter(["no err", "or here"].map(std::io::Result::Ok));
    /// let mut found = body.try_scan(StreamMatcher::new("error")?);
    /// assert_eq!(found.try_next().await?.unwrap().range(), 3..8);
    /// # Ok::<(), std::io::Error>(()) }).unwrap();
    /// ```
    fn try_scan<M, U>(self, matcher: M) -> TryScan<Self, M, U>
    where
        Self: TryStream<Ok: AsRef<[U]>>,
        M: Matcher<Token: PartialEq<U>> + MayFail<Self::Error>,
    {
        TryScan::new(self, matcher)
    }

    /// Turns `Result` chunks of bytes into matches and the data between them.
    ///
    /// Data shares its chunk's memory; only bytes held from an earlier chunk are copied. What is
    /// held when the source ends comes out last. For chunks of `Vec<u8>`, put `map_ok(Bytes::from)`
    /// first; for text, see [`try_split_str`](Self::try_split_str).
    ///
    /// ```
    /// use bytes::Bytes;
    /// use futures::{TryStreamExt, stream};
    /// use stream_matcher::{Segment, StreamMatcher, stream::MatchStreamExt};
    ///
    /// # futures::executor::block_on(async {
    /// let body = stream::iter(["a\n", "\nb"].map(|text| std::io::Result::Ok(Bytes::from(text))));
    /// let mut events = body.try_split(StreamMatcher::new("\n\n")?);
    /// assert_eq!(events.try_next().await?, Some(Segment::Data("a".into())));
    /// assert!(matches!(events.try_next().await?, Some(Segment::Match(_))));
    /// # Ok::<(), std::io::Error>(()) }).unwrap();
    /// ```
    fn try_split<M>(self, matcher: M) -> TrySplit<Self, M>
    where
        Self: TryStream<Ok = Bytes>,
        M: Matcher<Token = u8> + MayFail<Self::Error>,
    {
        TrySplit::new(self, matcher)
    }

    /// Turns `Result` pieces of text, such as a language model's reply, into matches and the text
    /// between them.
    ///
    /// Offsets count bytes. What is held when the source ends comes out last. A pattern that is not
    /// UTF-8 can match part of a character, and what is left of that one comes out as U+FFFD.
    ///
    /// ```
    /// use futures::{TryStreamExt, stream};
    /// use stream_matcher::{MultiMatcher, Segment, stream::MatchStreamExt};
    ///
    /// # futures::executor::block_on(async {
    /// let deltas = stream::iter(["Ça va", " bien<|e", "nd|>"].map(std::io::Result::Ok));
    /// let mut reply = deltas.try_split_str(MultiMatcher::new(["<|end|>", "\nUser:"])?);
    /// let mut shown = String::new();
    /// while let Some(Segment::Data(text)) = reply.try_next().await? {
    ///     shown += &text;
    /// }
    /// assert_eq!(shown, "Ça va bien");
    /// # Ok::<(), std::io::Error>(()) }).unwrap();
    /// ```
    fn try_split_str<M>(self, matcher: M) -> TrySplitStr<Self, M>
    where
        Self: TryStream<Ok: AsRef<str>>,
        M: Matcher<Token = u8> + MayFail<Self::Error>,
    {
        TrySplitStr::new(self, matcher)
    }

    /// Passes on `Result` chunks of bytes, with each match of `matcher`'s `split` replaced by what
    /// `replacement` returns for it. Replacements are never searched.
    ///
    /// Each chunk gives at most one chunk, and so do `set_matcher`, `release_held` and the end of
    /// the source. None is empty. A chunk is copied only if it has a match, or if bytes that were
    /// held must go before it.
    ///
    /// ```
    /// use bytes::Bytes;
    /// use futures::{TryStreamExt, stream};
    /// use stream_matcher::{StreamMatcher, stream::MatchStreamExt};
    ///
    /// # futures::executor::block_on(async {
    /// let body = stream::iter(["see ht", "tp://a"].map(|text| std::io::Result::Ok(Bytes::from(text))));
    /// let body = body.try_replace(StreamMatcher::new("http:")?, |_| "https:");
    /// assert_eq!(body.try_collect::<Vec<_>>().await?, ["see ", "https://a"]);
    /// # Ok::<(), std::io::Error>(()) }).unwrap();
    /// ```
    fn try_replace<M, F, B>(self, matcher: M, replacement: F) -> TryReplace<Self, M, F>
    where
        Self: TryStream<Ok = Bytes>,
        M: Matcher<Token = u8> + MayFail<Self::Error>,
        F: FnMut(Match) -> B,
        B: AsRef<[u8]>,
    {
        TryReplace::new(self, matcher, Replacing(replacement))
    }

    /// Passes on `Result` chunks of bytes, as whatever `edit` makes of each match of `matcher`'s
    /// `split` and of the data between them.
    ///
    /// `edit` is called for every piece of the input, in order, with that piece's own bytes. It
    /// gets `None` for data, and the [`Match`] for a match. What it appends to the `Vec` is the
    /// output. A match comes whole, but a merged run of over 1 MiB comes as several, cut at each
    /// MiB from its start.
    ///
    /// Each chunk gives at most one chunk, and so do `set_matcher`, `release_held` and the end of
    /// the source. None is empty.
    ///
    /// ```
    /// use bytes::Bytes;
    /// use futures::{TryStreamExt, stream};
    /// use stream_matcher::{MultiMatcher, stream::MatchStreamExt};
    ///
    /// # futures::executor::block_on(async {
    /// let body = stream::iter(["a</BO", "DY>"].map(|text| std::io::Result::Ok(Bytes::from(text))));
    /// let end = MultiMatcher::new(["</body>"])?.ascii_case_insensitive();
    /// let body = body.try_rewrite(end, |found, bytes, out| {
    ///     out.extend(if found.is_some() { &b"<hr>"[..] } else { b"" });
    ///     out.extend(bytes);
    /// });
    /// assert_eq!(body.try_collect::<Vec<_>>().await?, ["a", "<hr></BODY>"]);
    /// # Ok::<(), std::io::Error>(()) }).unwrap();
    /// ```
    fn try_rewrite<M, F>(self, matcher: M, edit: F) -> TryRewrite<Self, M, F>
    where
        Self: TryStream<Ok = Bytes>,
        M: Matcher<Token = u8> + MayFail<Self::Error>,
        F: FnMut(Option<Match>, &[u8], &mut Vec<u8>),
    {
        TryRewrite::new(self, matcher, Rewriting(edit))
    }

    /// Like [`try_rewrite`](Self::try_rewrite), for `Result` pieces of text such as a language
    /// model's reply. It shows `edit` whole characters, and gives `String`s.
    ///
    /// Offsets count bytes. A pattern that is not UTF-8 can match part of a character, as the `.`
    /// of `RegexMatcher::ascii` does. Each part of that one is then shown as U+FFFD.
    ///
    /// ```
    /// use futures::{TryStreamExt, stream};
    /// use stream_matcher::{MultiMatcher, stream::MatchStreamExt};
    ///
    /// # futures::executor::block_on(async {
    /// let deltas = stream::iter(["Ça va, Ém", "ile?"].map(std::io::Result::Ok));
    /// let names = MultiMatcher::new(["émile"])?.case_insensitive();
    /// let reply = deltas.try_rewrite_str(names, |found, text, out| match found {
    ///     Some(_) => out.push_str(&format!("<b>{text}</b>")),
    ///     None => out.push_str(text),
    /// });
    /// assert_eq!(reply.try_collect::<Vec<_>>().await?, ["Ça va, ", "<b>Émile</b>?"]);
    /// # Ok::<(), std::io::Error>(()) }).unwrap();
    /// ```
    fn try_rewrite_str<M, F>(self, matcher: M, edit: F) -> TryRewriteStr<Self, M, F>
    where
        Self: TryStream<Ok: AsRef<str>>,
        M: Matcher<Token = u8> + MayFail<Self::Error>,
        F: FnMut(Option<Match>, &str, &mut String),
    {
        TryRewriteStr::new(self, matcher, RewritingText::new(edit))
    }
}

impl<S: Stream> MatchStreamExt for S {}
