//! The README's chart: a bar for each headline, on a logarithmic axis that starts at "as fast".

use crate::table::Goal;

const HEADLINES: [&str; 12] = [
    "One pattern in prose and binary data",
    "One pattern in DNA, chunks of 1,460 and up",
    "`enum Base`",
    "`u32` word ids",
    "Real lists of up to 64 patterns",
    "Real lists of 300 to 5,000 patterns",
    "100 to 10,000 patterns in DNA",
    "100 to 10,000 patterns of integers or `char`",
    "Time stamps, UUIDs, keys, signatures and primers",
    "`find` in 40 to 2,000 bytes",
    "`frames`, short lines",
    "`DelimiterCodec`, lines with one delimiter",
];
const ROW: usize = 36;
/// Where a ratio of 1 lies, and how far each doubling moves.
const EVEN_X: f64 = 450.0;
const DOUBLING: f64 = 62.0;

pub fn draw(goals: &[Goal]) -> String {
    let goals = HEADLINES.map(|work| goals.iter().find(|goal| goal.work == work).expect(work));
    let x = |ratio: f64| EVEN_X + ratio.log2() * DOUBLING;
    let bottom = 44 + ROW * goals.len();
    let mut svg = format!(
        r##"<svg xmlns="http://www.w3.org/2000/svg" width="800" height="{}" font-family="sans-serif" font-size="13">
<rect width="100%" height="100%" fill="#fff"/>
<text x="12" y="24" font-weight="bold">Times faster than the peer (bar: geometric mean; tick: worst cell)</text>
"##,
        bottom + 28
    );
    for ratio in [0.25, 0.5, 1.0, 2.0, 4.0, 8.0, 16.0, 32.0] {
        let (x, label_y, shade) =
            (x(ratio), bottom + 16, if ratio == 1.0 { "#333" } else { "#ddd" });
        svg += &format!(
            r##"<path d="M{x} 40V{bottom}" stroke="{shade}"/><text x="{x}" y="{label_y}" text-anchor="middle" fill="#555">{ratio}×</text>
"##
        );
    }
    for (index, goal) in goals.iter().enumerate() {
        let (y, mean) = (44 + ROW * index, goal.geometric_mean());
        let (end, tick, label_x) = (x(mean), x(goal.lowest()), x(mean.max(1.0)) + 6.0);
        let [work, peer] = [goal.work, goal.peer].map(|text| text.replace('`', ""));
        svg += &format!(
            r##"<g transform="translate(0 {y})"><text x="12" y="13">{work}</text><text x="12" y="27" font-size="11" fill="#555">against {peer}</text>
<path d="M{EVEN_X} 16H{end:.1}" stroke="#5b9bd5" stroke-width="18"/><path d="M{tick:.1} 4V28" stroke="#b03a2e" stroke-width="2"/><text x="{label_x:.1}" y="21">{mean:.1}×</text></g>
"##
        );
    }
    svg + "</svg>\n"
}
