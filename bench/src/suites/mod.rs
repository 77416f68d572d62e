//! What is raced against what.

mod bytes;
mod codec;
mod costs;
mod multi;
mod tokens;
mod worst;

use crate::{inputs::Inputs, table::Report};

type Suite = fn(&Inputs, &mut Report);

pub const ALL: [(&str, Suite); 11] = [
    ("bytes", bytes::streaming),
    ("whole", bytes::whole_buffer),
    ("dna", bytes::dna),
    ("tokens", tokens::small),
    ("strings", tokens::strings),
    ("feed", tokens::feed),
    ("worst", worst::against_kmp),
    ("repeat", worst::one_letter),
    ("codec", codec::frames),
    ("multi", multi::lists),
    ("costs", costs::all),
];
