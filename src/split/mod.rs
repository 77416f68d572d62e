//! The one splitter: held tokens and a chunk go in, and data and matches come out. It does no I/O.
//!
//! It asks the matcher for a [`Cut`], and keeps it until all of it has been handed out.
//!
//! | The latest cut has | [`Splitter::look`] gives | [`Splitter::pass`] then |
//! |---|---|---|
//! | data that is not handed out | that cut again | moves the matcher past the data |
//! | only its match left | that cut again | moves the matcher past the match |
//! | nothing left | the matcher's next cut | |
//! | nothing in it at all | `None`: the matcher holds the rest of the chunk | |
//!
//! Looking hands out nothing. So wherever a caller stops, the input is what was passed, then what
//! the matcher holds, then the chunk from [`Splitter::taken`] on.

#[cfg(any(feature = "std", feature = "stream"))]
mod bytes;
#[cfg(any(feature = "std", feature = "stream"))]
mod handover;

#[cfg(any(feature = "std", feature = "stream"))]
pub(crate) use self::bytes::ByteSplitter;
#[cfg(feature = "std")]
pub(crate) use self::bytes::Verdict;
use crate::Segment;
use crate::place::{Cursor, Offset, Place, Span};

/// What the splitter needs of a matcher.
pub(crate) trait Cutter<'m, T: 'm> {
    fn place(&mut self) -> &mut Place;

    /// The held tokens. Those that were read during this borrow may be missing from the end.
    fn held(&self) -> &'m [T];

    /// The next verdict under the matcher's rule. The place moves on only over tokens that the
    /// matcher then holds, so nothing is lost if the verdict is never used.
    fn next_cut(&mut self, chunk: &[T], cursor: &mut Cursor) -> Cut;

    /// The matches among the held tokens that more input could still change, in order.
    fn undecided(&self) -> impl Iterator<Item = Span> {
        core::iter::empty()
    }
}

/// A verdict on the oldest tokens not yet handed out: data up to `data_end`, then a match up to
/// `end` if that is later.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Cut {
    pub(crate) data_end: Offset,
    end: Offset,
    pattern: usize,
}

impl Cut {
    #[inline(always)]
    pub(crate) fn data(data_end: Offset) -> Self {
        Self { data_end, end: data_end, pattern: 0 }
    }

    #[inline(always)]
    pub(crate) fn through(found: Span) -> Self {
        debug_assert!(found.start < found.end);
        Self { data_end: found.start, end: found.end, pattern: found.pattern }
    }

    #[inline(always)]
    fn found(&self) -> Option<Span> {
        let Self { data_end: start, end, pattern } = *self;
        (start < end).then_some(Span { start, end, pattern })
    }

    /// The data before the partial match of `depth` tokens that the search has stopped in. Once
    /// there is none left, the matcher takes over the partial match.
    #[inline(always)]
    pub(crate) fn before_partial(depth: usize, cursor: &Cursor, place: &mut Place) -> Self {
        let data_end = cursor.offset() - depth as Offset;
        if data_end <= place.released {
            place.move_to(cursor);
        }
        Self::data(data_end)
    }

    #[inline(always)]
    fn is_empty(&self, place: &Place) -> bool {
        self.found().is_none() && self.data_end <= place.released
    }
}

/// The progress of splitting one chunk.
#[derive(Clone, Debug)]
pub(crate) struct Splitter {
    cursor: Cursor,
    cut: Cut,
}

impl Splitter {
    /// For a chunk that follows what the matcher has read.
    #[inline]
    pub(crate) fn new<'m, T: 'm>(matcher: &mut impl Cutter<'m, T>) -> Self {
        // `scan` and `feed` hand out nothing, but what they passed over or matched is gone too.
        let held = matcher.held().len() as Offset;
        let place = matcher.place();
        place.released = (place.read - held).max(place.reported);
        Self { cursor: Cursor::new(place), cut: Cut::default() }
    }

    /// The next cut, or `None` if it takes more input. No chunk means that the input has ended.
    ///
    /// It is lent, as copying it whole just after writing its fields stalls the processor.
    #[inline(always)]
    fn look<'m, T: 'm>(
        &mut self,
        matcher: &mut impl Cutter<'m, T>,
        chunk: Option<&[T]>,
    ) -> Option<&Cut> {
        if self.cut.is_empty(matcher.place()) {
            match chunk {
                Some(chunk) => self.cut = matcher.next_cut(chunk, &mut self.cursor),
                None => self.cut_at_end(matcher),
            }
        }
        (!self.cut.is_empty(matcher.place())).then_some(&self.cut)
    }

    /// With no more input, undecided matches stand, and the other held tokens are data.
    fn cut_at_end<'m, T: 'm>(&mut self, matcher: &mut impl Cutter<'m, T>) {
        let undecided = matcher.undecided().next();
        let place = matcher.place();
        // The input may go on after all. If it has not begun, it is still primed.
        if undecided.is_none() && place.released == place.read && place.read > 0 {
            place.reported = place.read;
            self.pass_to(place, place.read);
        }
        self.cut = undecided.map_or(Cut::data(place.read), Cut::through);
    }

    /// Hands out all of the latest cut.
    #[inline(always)]
    fn pass(&mut self, place: &mut Place) {
        let end = core::mem::replace(&mut self.cut.end, self.cut.data_end);
        if self.cut.data_end < end {
            place.reported = end;
        }
        self.pass_to(place, end.max(place.released));
    }

    /// Hands out the tokens before `offset`, which the latest cut has settled.
    #[inline(always)]
    fn pass_to(&mut self, place: &mut Place, offset: Offset) {
        place.release(offset);
        if offset >= self.cursor.offset() {
            (self.cursor.state, self.cursor.read) = (0, (offset - self.cursor.start) as usize);
        }
    }

    /// How many of the chunk's tokens the matcher has handed out or holds.
    #[inline(always)]
    pub(crate) fn taken(&self, place: &Place) -> usize {
        (place.read - self.cursor.start) as usize
    }

    /// Hands out the next segment, as a slice of the held tokens or of the chunk.
    #[inline(always)]
    pub(crate) fn next<'m, T>(
        &mut self,
        matcher: &mut impl Cutter<'m, T>,
        chunk: Option<&'m [T]>,
    ) -> Option<Segment<&'m [T]>> {
        let cut = *self.look(matcher, chunk)?;
        let (from, start) = (matcher.place().released, self.cursor.start);
        if cut.data_end <= from {
            self.pass(matcher.place());
            return cut.found().map(|found| Segment::Match(matcher.place().publish(found)));
        }
        let data = if from < start {
            &matcher.held()[..(cut.data_end.min(start) - from) as usize]
        } else {
            &chunk?[(from - start) as usize..(cut.data_end - start) as usize]
        };
        self.pass_to(matcher.place(), from + data.len() as Offset);
        let is_all_read = chunk.is_none_or(|chunk| self.cursor.read == chunk.len());
        if cut.found().is_none() && is_all_read && !self.cursor.is_at_match {
            // A caller who stops after the last segment finds the rest of the chunk held. Looking
            // any sooner could take in the whole of the next match.
            self.look(matcher, chunk);
        }
        Some(Segment::Data(data))
    }
}
