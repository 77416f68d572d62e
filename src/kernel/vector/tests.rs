//! The written-out comparisons. The laws reach those for bytes, but only a build for size uses the wider ones.

use core::array::from_fn;

use fearless_simd::dispatch;

use super::{compare::all_equal_integers, level};
use crate::kernel::tests::on_every_level;

fn finds_each_lane<T: Copy>(token: fn(bool) -> T) {
    let bits = [0x8123_4567_89AB_CDEF_u64, 0xF0F0_FF00_0FF0_55AB];
    let [first, second] = bits.map(|bits| from_fn(|lane| token(bits >> lane & 1 == 1)));
    let (tokens, windows) = ([&token(true), &token(false)], [&first, &second]);
    let found = dispatch!(level(), simd => all_equal_integers(simd, tokens, windows));
    assert_eq!(found, Some(bits[0] & !bits[1]));
}

#[test]
fn integers_of_each_width_are_compared_lane_by_lane() {
    on_every_level(|| {
        finds_each_lane(u8::from);
        finds_each_lane(|is_set| i16::from(is_set) * -256);
        finds_each_lane(|is_set| u32::from(is_set) << 31);
        finds_each_lane(|is_set| u64::from(is_set) << 63);
    });
}
