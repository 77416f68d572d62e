#!/usr/bin/env bash
# Races the dna example against seqkit on one record: E. coli 50 times over.
# Needs Debian's bowtie-examples, seqkit and time.
set -euo pipefail
cd "$(dirname "$0")/.."
cargo build --quiet --release --example dna
work=$(mktemp -d)
trap 'rm -r "$work"' EXIT

zcat /usr/share/doc/bowtie/examples/genomes/NC_008253.fna.gz | tail -n +2 >"$work/bases"
{ echo '>genome'; for _ in $(seq 50); do cat "$work/bases"; done; } >"$work/genome.fa"

sites() { cut -f 1,4-6 "$work/$1.tsv" | sort; }
for _ in 1 2 3 4 5; do
    command time -f 'dna    %e s, %M KiB' \
        target/release/examples/dna -p GCTGGTGG "$work/genome.fa" >"$work/dna.tsv"
    command time -f 'seqkit %e s, %M KiB' \
        seqkit locate -i -p GCTGGTGG "$work/genome.fa" >"$work/seqkit.tsv"
    cmp <(sites dna) <(sites seqkit)
done
