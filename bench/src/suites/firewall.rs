//! A web firewall's lists in HTML, ignoring ASCII case as the firewall does.

use crate::inputs::Inputs;
use crate::list::{List, PEERS};
use crate::table::{BUFFER, Report, chunked_heading};

pub fn all(inputs: &Inputs, report: &mut Report) {
    chunked_heading("A firewall's lists", &[BUFFER]);
    let ratios = inputs.firewall.iter().flat_map(|(name, phrases)| {
        List::new(name, phrases.clone()).ignoring_case().race(inputs.html(), &[BUFFER])
    });
    report.add("A firewall's lists, ignoring case", PEERS, ratios.collect());
}
