#!/usr/bin/env bash
# Prints the processor time that a user's one-line program takes to rebuild in release mode, against the
# same program on aho-corasick; and then the code that each further token type adds.
set -euo pipefail
library=$(cd "$(dirname "$0")/.." && pwd)
work=$(mktemp -d)
trap 'rm -r "$work"' EXIT
cd "$work"
cargo init --quiet --vcs none --name user
cargo add --quiet --path "$library"
cargo add --quiet aho-corasick
cargo build --quiet --release

# Prints the least of five times to rebuild a program that has these statements.
seconds() {
    for edit in 1 2 3 4 5; do
        echo "use std::hint::black_box; fn main() { black_box($edit); $1 }" >src/main.rs
        TIMEFORMAT='%U %S'
        { time cargo build --quiet --release; } 2>&1
    done | awk '{ print $1 + $2 }' | sort -n | head -1
}

# Statements that scan a type of the user's own. Each number gives another equality, or the compiler
# would merge their code.
own_type() {
    echo "{ #[derive(Eq)] struct T(u32);
        impl PartialEq for T { fn eq(&self, o: &T) -> bool { self.0 | $1 == o.0 | $1 } }
        let mut m = stream_matcher::StreamMatcher::new(black_box(vec![T(1)])).unwrap();
        black_box(m.scan(black_box(&[T(2)][..])).count()); }"
}

input='black_box(&b"some input"[..])'
peer=$(seconds "black_box(aho_corasick::AhoCorasick::new([\"ab\", \"cd\"]).unwrap().find_iter($input).count());")
echo "aho-corasick: $peer s"
row() { seconds "$2" | awk -v name="$1" -v peer="$peer" '{ printf "%s: %s s, %.1f times as long\n", name, $1, $1 / peer }'; }
scan() { echo "black_box(stream_matcher::$1.unwrap().scan($input).count());"; }
row "one pattern of bytes" "$(scan 'StreamMatcher::new("ab")')"
row "a list" "$(scan 'MultiMatcher::new(["ab", "cd"])')"
row "a type of your own" "$(own_type 1)"

code() { size target/release/user | awk 'NR == 2 { print $1 }'; }
one=$(code)
seconds "$(for type in $(seq 6); do own_type "$type"; done)" >/dev/null
echo "each further type: $((($(code) - one) / 5)) bytes of code"
