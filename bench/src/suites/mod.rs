//! What is raced against what.

mod awkward;
mod binary;
mod building;
mod bytes;
mod chunk_sizes;
mod classes;
mod cliffs;
mod codec;
mod costs;
mod delimiter_lists;
mod expressions;
mod find;
mod firewall;
mod frequent_lists;
mod lines;
mod lists;
mod multi;
mod pieces;
mod readers;
mod real;
mod records;
mod replace;
mod rewrite;
mod scripts;
mod shapes;
mod small_writes;
mod templates;
mod text;
mod token_lists;
mod tokens;
mod words;
mod worst;

use crate::{inputs::Inputs, table::Report};

type Suite = fn(&Inputs, &mut Report);

pub const ALL: &[(&str, Suite)] = &[
    ("bytes", bytes::streaming),
    ("markup", bytes::markup),
    ("frequent", bytes::frequent),
    ("words", words::all),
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
    ("binary", binary::all),
    ("records", records::all),
    ("small-reads", chunk_sizes::small_reads),
    ("chunk-sizes", chunk_sizes::all),
    ("multi", multi::against_stream_search),
    ("rules", lists::rules),
    ("text", text::modes),
    ("integers", token_lists::integers),
    ("few-integers", token_lists::few_integers),
    ("phrases", token_lists::phrases),
    ("classes", classes::bytes),
    ("wildcards", classes::parser_tokens),
    ("merging-classes", classes::merging),
    ("expressions", expressions::single),
    ("shapes", shapes::all),
    ("templates", templates::all),
    ("secret-rules", expressions::rules),
    ("pieces", pieces::all),
    ("codec", codec::frames),
    ("lines", lines::against_hand_written),
    ("delimiter-lists", delimiter_lists::all),
    ("readers", readers::lines),
    ("replace", replace::all),
    ("small-writes", small_writes::lists),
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

/// The suites with these names, or all if there are no names.
pub fn chosen(names: impl Iterator<Item = String>) -> Result<Vec<(&'static str, Suite)>, String> {
    let find = |name: String| {
        ALL.iter().copied().find(|suite| suite.0 == name).ok_or_else(|| {
            let known = Vec::from_iter(ALL.iter().map(|suite| suite.0));
            format!("no suite is called {name}; there are {}", known.join(", "))
        })
    };
    let chosen = names.map(find).collect::<Result<Vec<_>, _>>()?;
    Ok(if chosen.is_empty() { ALL.to_vec() } else { chosen })
}

/// Runs the suite called `name`, if there is one, and drops its ratios.
pub fn run(name: &str, inputs: &Inputs) {
    for (_, suite) in ALL.iter().filter(|suite| suite.0 == name) {
        suite(inputs, &mut Report::default());
    }
}
