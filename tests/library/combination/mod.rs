//! The law of calls in combination: any sequence of the calls that an adapter or a matcher offers
//! gives what a simple model says, and each call returns.
//!
//! To add an adapter, write a function like those in `adapters.rs`, and list it in
//! [`each_adapter`].

mod adapters;
mod matchers;
mod model;
mod wire;

use std::cell::RefCell;
use std::thread::LocalKey;

use stream_matcher::{ClassMatcher, Matcher, MultiMatcher, StreamMatcher};

pub use self::model::List;
use self::model::Model;
use crate::mock::must_return;
use crate::support::case::Case;
use crate::support::classes::classes_under;
use crate::support::laws::under;
use crate::support::oracle::Rule;

pub fn check(case: &Case) {
    must_return(case, || {
        let lists = lists(case);
        matchers::single(&lists[0].0.first_pattern());
        matchers::multi(&lists[0]);
        matchers::classes(&with_classes(&lists[0]));
        each_adapter::<MultiMatcher<u8>>(&lists);
        each_adapter::<StreamMatcher<u8>>(&Vec::from_iter(lists.iter().map(alone)));
        each_adapter::<ClassMatcher<u8>>(&Vec::from_iter(lists.iter().map(with_classes)));
    });
}

#[cfg(feature = "full-regex")]
pub fn with_expressions(case: &Case) {
    must_return(case, || {
        let lists = lists_of_expressions(case);
        matchers::expressions(&lists[0]);
        each_adapter::<stream_matcher::RegexMatcher>(&lists);
    });
}

fn each_adapter<M: Build>(lists: &[List]) {
    type Calls<M> = fn(&RefCell<Model>, M);
    let adapters: &[(_, Calls<M>, _)] = &[
        ("Until", adapters::until, true),
        ("keeping_delimiter", adapters::until_keeping, true),
        ("frames", adapters::frames, true),
        ("DelimiterCodec", adapters::delimiter_codec, true),
        ("SplitDecoder", adapters::split_decoder, true),
        ("Replace", adapters::replace, true),
        ("Rewrite", adapters::rewrite, true),
        ("Rewriter", adapters::rewriter, true),
        ("RewriteReader", adapters::rewrite_reader, true),
        ("releasing_when", adapters::releasing_when, true),
        ("try_split", adapters::try_split, false),
        ("try_replace", adapters::try_replace, true),
        ("try_rewrite", adapters::try_rewrite, true),
    ];
    let of_text: (_, Calls<M>, _) = ("try_rewrite_str", adapters::try_rewrite_str, true);
    let of_text = lists[0].0.input.is_ascii().then_some(&of_text);
    for &(name, calls, can_go_on_after_an_end) in adapters.iter().chain(of_text) {
        let model = RefCell::new(Model::new(lists.to_vec(), can_go_on_after_an_end));
        let run = std::panic::AssertUnwindSafe(|| calls(&model, M::build(&lists[0])));
        let has_passed = std::panic::catch_unwind(run).is_ok();
        assert!(has_passed, "in {name}, after:\n{}", model.borrow().log.join("\n"));
    }
}

/// A kind of matcher.
pub trait Build: Matcher<Token = u8> {
    fn build(list: &List) -> Self;
}

impl Build for StreamMatcher<u8> {
    fn build((case, _): &List) -> Self {
        case.single(|byte| byte)
    }
}

impl Build for MultiMatcher<u8> {
    fn build((case, rule): &List) -> Self {
        thread_local!(static BUILT: Built<MultiMatcher<u8>> = const { RefCell::new(Vec::new()) });
        let list = reuse(&BUILT, case, || case.in_its_modes(case.multi(|byte| byte)));
        under(*rule, list.primed(&case.primed).starting_at(case.origin))
    }
}

impl Build for ClassMatcher<u8> {
    fn build((case, rule): &List) -> Self {
        thread_local!(static BUILT: Built<ClassMatcher<u8>> = const { RefCell::new(Vec::new()) });
        let list = reuse(&BUILT, case, || case.class_matcher(|byte| byte));
        classes_under(*rule, list.primed(&case.primed).starting_at(case.origin))
    }
}

#[cfg(feature = "full-regex")]
impl Build for stream_matcher::RegexMatcher {
    fn build((case, rule): &List) -> Self {
        thread_local!(static BUILT: Built<stream_matcher::RegexMatcher> = const { RefCell::new(Vec::new()) });
        // A list is known by its patterns and by its modes for text, so one of those stands for the
        // constructor.
        let key = Case { folds_case: case.expressions.unwrap().is_unicode, ..case.clone() };
        case.in_regex_modes(reuse(&BUILT, &key, || case.plain_regex_matcher().unwrap()), *rule)
    }
}

/// The last few matchers that were built, by their patterns and modes.
type Built<M> = RefCell<Vec<((Vec<Vec<u8>>, [bool; 3]), M)>>;

/// Building the same list for every call would take most of a law's time.
fn reuse<M: Clone>(
    built: &'static LocalKey<Built<M>>,
    case: &Case,
    build: impl FnOnce() -> M,
) -> M {
    let key = (case.patterns.clone(), [case.ignores_case, case.folds_case, case.whole_words]);
    built.with_borrow_mut(|built| {
        built.truncate(3);
        let index = built.iter().position(|(other, _)| *other == key);
        let entry = index.map_or_else(|| (key, build()), |index| built.remove(index));
        built.insert(0, entry);
        built[0].1.clone()
    })
}

pub fn with_classes((case, rule): &List) -> List {
    (case.with_classes(), *rule)
}

/// The first pattern, in no mode.
pub fn alone((case, _): &List) -> List {
    (case.first_pattern().in_no_mode(), Rule::Apart)
}

/// The list to start with, and those to change to.
pub fn lists(case: &Case) -> Vec<List> {
    let (mut case, mut below) = (case.clone(), case.choices());
    // Calls get in each other's way most when a few short patterns are always half matched.
    if below(12) > 0 {
        case.patterns.resize(2 + below(3), Vec::new());
        for pattern in &mut case.patterns {
            *pattern = Vec::from_iter((0..1 + below(4)).map(|_| b'a' + below(2) as u8));
        }
        case.input = Vec::from_iter((0..below(60)).map(|_| b"ababz"[below(5)]));
        case.primed.truncate(below(4));
    }
    // The rest are long enough for the kernels. The model runs the oracle often, so they are no
    // longer.
    case.patterns.truncate(4);
    case.patterns.iter_mut().chain([&mut case.primed]).for_each(|tokens| tokens.truncate(10));
    case.input.truncate(400);
    let case = match below(4) {
        0 => case.caseless().0,
        1 => case.as_text().0,
        _ => case,
    };
    let mut shorter = case.clone();
    shorter.patterns.iter_mut().for_each(|pattern| drop(pattern.drain(..below(pattern.len()))));
    let lists = [case.clone(), case.first_pattern().in_no_mode(), shorter];
    let mut rule = || [Rule::Apart, Rule::Merged, Rule::Merged, Rule::Longest][below(4)];
    lists.map(|case| (case, rule())).into()
}

/// The list of expressions to start with, and those to change to.
#[cfg(feature = "full-regex")]
pub fn lists_of_expressions(case: &Case) -> Vec<List> {
    let mut below = case.choices();
    let [first, other] = [(); 2].map(|()| Case::of_expressions(&mut below, case));
    let other = Case { input: first.input.clone(), ..other };
    let lists = [first.clone(), first.first_pattern(), other];
    lists.map(|case| (case, [Rule::Apart, Rule::Merged][below(2)])).into()
}
