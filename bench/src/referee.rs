//! Handing our side of each race to a referee, who times it against another version of the library.
//!
//! Only types of the standard library cross over, as each version has its own copy of this crate.

use std::cell::RefCell;

use crate::race::Engine;

/// Is given a race's name, and our side of it. That returns its number of matches and the sum of
/// their ends.
pub type Referee = Box<dyn FnMut(String, &mut dyn FnMut() -> [u64; 2])>;

thread_local!(static REFEREE: RefCell<Option<Referee>> = const { RefCell::new(None) });

/// Runs `races` for `referee`. No peer is timed, and nothing is printed.
pub fn run(referee: Referee, races: impl FnOnce()) {
    REFEREE.set(Some(referee));
    races();
    REFEREE.set(None);
}

pub(crate) fn is_present() -> bool {
    REFEREE.with_borrow(Option::is_some)
}

pub(crate) fn hand_over(name: String, mut ours: Engine<'_>) {
    REFEREE.with_borrow_mut(|referee| {
        referee.as_mut().expect("a referee")(name, &mut || (ours.run)().into());
    });
}
