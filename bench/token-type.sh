#!/usr/bin/env bash
# Prints the code size and compile time of a program that scans 1 token type, and 11.
set -euo pipefail
library=$(cd "$(dirname "$0")/.." && pwd)
work=$(mktemp -d)
trap 'rm -r "$work"' EXIT
cd "$work"
cargo init --quiet --vcs none --name sizes
cargo add --quiet --path "$library"
cargo build --quiet --release

for integer in u8 u32; do
    for types in 1 11; do
        {
            echo 'use std::hint::black_box; fn main() {'
            for n in $(seq "$types"); do
                # A different equality for each, or the compiler would merge their code.
                echo "{ #[derive(Eq)] struct T($integer);
                    impl PartialEq for T { fn eq(&self, o: &T) -> bool { self.0 | $n == o.0 | $n } }
                    let mut m = stream_matcher::StreamMatcher::new(black_box(vec![T(1)])).unwrap();
                    black_box(m.scan(black_box(&[T(2)][..])).count()); }"
            done
            echo '}'
        } >src/main.rs
        command time -f "$integer, $types types: %U s of processor time" cargo build --quiet --release
        size target/release/sizes | awk 'NR == 2 { print "  " $1 " bytes of code" }'
    done
done
