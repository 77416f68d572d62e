//! What is raced against what.

mod awkward;
mod building;
mod bytes;
mod chunk_sizes;
mod classes;
mod cliffs;
mod codec;
mod costs;
mod find;
mod firewall;
mod frequent_lists;
mod lines;
mod lists;
mod multi;
mod readers;
mod real;
mod replace;
mod rewrite;
mod scripts;
mod text;
mod token_lists;
mod tokens;
mod worst;

use crate::{inputs::Inputs, table::Report};

type Suite = fn(&Inputs, &mut Report);

pub const ALL: &[(&str, Suite)] = &[
    ("bytes", bytes::streaming),
    ("markup", bytes::markup),
    ("frequent", bytes::frequent),
    ("whole", bytes::whole_buffer),
    ("dna", bytes::dna),
    ("find", find::short_slices),
    ("tokens", tokens::small),
    ("tagged", tokens::tagged),
    ("strings", tokens::strings),
    ("feed", tokens::feed),
    ("short-lists", lists::short),
    ("long-lists", lists::long),
    ("motifs", lists::motifs),
    ("real-lists", real::lists),
    ("names", frequent_lists::names),
    ("dense", frequent_lists::dense),
    ("awkward", awkward::all),
    ("firewall", firewall::all),
    ("scripts", scripts::all),
    ("chunk-sizes", chunk_sizes::all),
    ("multi", multi::against_stream_search),
    ("rules", lists::rules),
    ("text", text::modes),
    ("integers", token_lists::integers),
    ("phrases", token_lists::phrases),
    ("classes", classes::bytes),
    ("wildcards", classes::parser_tokens),
    ("codec", codec::frames),
    ("lines", lines::against_hand_written),
    ("readers", readers::lines),
    ("replace", replace::all),
    ("rewrite", rewrite::all),
    ("worst", worst::against_kmp),
    ("repeat", worst::one_letter),
    ("worst-lists", lists::worst),
    ("tiny-chunks", cliffs::small_chunks),
    ("short-streams", cliffs::short_streams),
    ("bare-line-feeds", cliffs::bare_line_feeds),
    ("builds", tokens::builds),
    ("building", building::lists),
    ("costs", costs::all),
];
