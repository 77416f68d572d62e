//! Moving a stream between the prefilter's levels. One measure decides: the time that it spends on
//! candidates, against what the next level would cost. All times are rough, and in nanoseconds.

use alloc::vec::Vec;
use core::sync::atomic::{AtomicU32, Ordering::Relaxed};

/// The times to look up an anchor, and to turn to a candidate.
const ANCHOR_TIME: usize = 4;
const CANDIDATE_TIME: usize = 8;
/// How much time a level may lose against the next before it gives way: at most, and when it has
/// just begun.
const CREDIT: f32 = 1000.0;
const FIRST_CREDIT: f32 = 300.0;
/// Input changes, so a quicker level gets another try once it could have saved this much.
const RETRY: f32 = 30_000.0;
/// The least that the next level is taken to add for each byte, or any burst of candidates would
/// change the level.
const LEAST_GAP: f32 = 0.008;
/// The least that a quicker level is taken to save for each byte, so that it is tried again within
/// half a megabyte.
const LEAST_SAVING: f32 = 0.06;
/// The share of the time for candidates, true ones too, that the automaton alone would save.
const SAVED_BY_AUTOMATON: f32 = 0.75;
/// A stream shares what it learns in this many windows. That is all of a short record, and little
/// of a long stream, so threads seldom write to the same memory.
const SHARED_WINDOWS: u8 = 32;

/// The prefilter's level for one stream, and the measurements that will change it.
#[derive(Clone, Copy, Default)]
pub(crate) struct Tuning {
    pub(super) level: u8,
    /// How many more windows to share, or `None` until the stream has begun.
    windows_to_share: Option<u8>,
    /// How much time the level has gained on the next since it began, up to the most credit.
    gained: f32,
    /// How much more this level has cost than the quicker one before it would have at best.
    time_lost_to_quicker_level: f32,
}

/// The time that the candidates of one window have cost.
#[derive(Default)]
pub(crate) struct Work {
    all: usize,
    /// The part of `all` that led to no match.
    wasted: usize,
    /// Every level filters the end of a chunk alike, so no other would have wasted less there.
    is_at_edge: bool,
}

impl Work {
    pub(super) fn at_edge() -> Self {
        Self { is_at_edge: true, ..Self::default() }
    }

    /// Adds the time for `count` candidates that a look at a table has ruled out.
    pub(crate) fn with_dropped(self, count: usize) -> Self {
        Self {
            all: self.all + count * ANCHOR_TIME,
            wasted: self.wasted + count * ANCHOR_TIME,
            ..self
        }
    }

    /// Counts a candidate that took `time` to follow. One that the automaton had already read past
    /// takes none.
    #[inline(always)]
    pub(crate) fn add(&mut self, time: usize, is_wasted: bool) {
        let time = CANDIDATE_TIME * usize::from(time > 0) + time;
        self.all += time;
        self.wasted += time * usize::from(is_wasted);
    }
}

/// What the streams of one list know of its levels.
#[derive(Default)]
pub(crate) struct Levels {
    /// The time for each byte of each filter, and then of the automaton alone.
    times: Vec<f32>,
    /// The tuning that a stream last shared. A record is often over before it could find its level
    /// alone. The words are its level, gain and loss, and it does no harm if they come from
    /// different streams.
    shared: [AtomicU32; 3],
}

impl Levels {
    pub(super) fn new(times: Vec<f32>) -> Self {
        Self { times, shared: Default::default() }
    }

    /// Lets a stream that has not begun go on from where the last one was.
    #[inline]
    pub(crate) fn begin(&self, tuning: &mut Tuning) {
        if tuning.windows_to_share.is_none() {
            let [level, gained, lost] = self.shared.each_ref().map(|word| word.load(Relaxed));
            *tuning = Tuning {
                level: level as u8,
                windows_to_share: Some(SHARED_WINDOWS),
                gained: f32::from_bits(gained),
                time_lost_to_quicker_level: f32::from_bits(lost),
            };
        }
    }

    /// Notes that `len` tokens have taken this `work`, and changes level if another would be
    /// quicker. A better filter would save only the time of false starts, and the automaton alone
    /// much of that of true ones too.
    #[inline]
    pub(crate) fn charge(&self, tuning: &mut Tuning, len: usize, work: Work) {
        let Tuning { level, windows_to_share, gained, time_lost_to_quicker_level: lost } = tuning;
        let index = usize::from(*level);
        let len = len as f32;
        let (Some(&time), Some(&alone)) = (self.times.get(index), self.times.last()) else {
            return;
        };
        if let Some(&next) = self.times.get(index + 1) {
            let gain_on = |slower: f32, saved: f32| (slower - time).max(LEAST_GAP) * len - saved;
            let gain = gain_on(next, if work.is_at_edge { 0.0 } else { work.wasted as f32 })
                .min(gain_on(alone, SAVED_BY_AUTOMATON * work.all as f32));
            *gained = (*gained + gain).min(CREDIT - FIRST_CREDIT);
        }
        if index > 0 {
            *lost += (time - self.times[index - 1]).max(LEAST_SAVING) * len;
        }
        if *gained < -FIRST_CREDIT && index + 1 < self.times.len() {
            *level += 1;
            *gained = 0.0;
            *lost = 0.0;
        } else if *lost > RETRY && index > 0 {
            // If this step down goes well, the next one comes sooner.
            *level -= 1;
            *gained = 0.0;
            *lost = 0.75 * RETRY;
        }
        if let Some(windows @ 1..) = windows_to_share {
            *windows -= 1;
            let words = [u32::from(*level), gained.to_bits(), lost.to_bits()];
            for (shared, word) in self.shared.iter().zip(words) {
                shared.store(word, Relaxed);
            }
        }
    }
}
