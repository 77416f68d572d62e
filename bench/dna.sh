#!/usr/bin/env bash
# Races the dna example against seqkit on inputs made from E. coli, and checks that the sites agree.
# Needs Debian's bowtie-examples, seqkit and time. sassy joins in if it is on the PATH:
# RUSTFLAGS='-C target-cpu=native' cargo install sassy
set -euo pipefail
export LC_ALL=C
cd "$(dirname "$0")/.."
cargo build --quiet --release --example dna
PATH=$(realpath "${CARGO_TARGET_DIR:-target}/release/examples"):$PATH
work=$(mktemp -d)
trap 'rm -r "$work"' EXIT
cd "$work"

zcat /usr/share/doc/bowtie/examples/genomes/NC_008253.fna.gz | tail -n +2 | tr -d '\n' >bases

# Writes one record that holds the genome $1 times over.
genome() {
    echo '>genome'
    for _ in $(seq "$1"); do cat bases; done | fold -w 70
    echo
}

# Writes $1 reads of 150 bases from random places, with headers and scores like a NovaSeq's.
reads() {
    awk -v count="$1" 'function below(n) { return int(rand() * n) }
    {
        srand(1)
        for (i = 0; i < 100000; i++) scores = scores substr("FFFFFFFFFFFFFFFFF::,", 1 + below(20), 1)
        for (i = 0; i < count; i++) {
            printf "@A00001:1:HXXXXXXXX:1:%d:%d:%d 1:N:0:ACGTACGT\n", 1101 + i / 5000, below(32000), i
            print substr($0, 1 + below(length($0) - 150), 150)
            print "+\n" substr(scores, 1 + below(100000 - 150), 150)
        }
    }' bases
}

# Writes $1 motifs of 20 bases, taken at even steps along the genome.
primers() {
    awk -v count="$1" '{
        for (i = 1; i <= count; i++) print ">p" i "\n" substr($0, int(i * length($0) / (count + 1)), 20)
    }' bases
}

genome 50 >250Mb.fa
genome 2 >10Mb.fa
genome 1 >5Mb.fa
reads 500000 >reads.fq
# Packing is slow, so this file is half of the reads.
head -n 1000000 reads.fq | gzip >reads.fq.gz
primers 1000 >primers.fa
primer=$(primers 1 | tail -n 1)

# Runs a command once. Its rows go to $1.tsv, and its time and peak memory are added to $1.runs.
measure() {
    local name=$1 start=$EPOCHREALTIME
    shift
    command time -f %M -o peak "$@" >rows 2>errors || { cat errors >&2 && exit 1; }
    echo "$start $EPOCHREALTIME $(<peak)" | awk '{ print $2 - $1, $3 / 1024 }' >>"$name.runs"
    mv rows "$name.tsv"
}

seconds() { sort -g "$1.runs" | awk '{ times[NR] = $1 } END { print times[int((NR + 1) / 2)] }'; }
ratio() { echo "$(seconds "$1") $(seconds "$2")" | awk '{ print $1 / $2 }'; }
mebibytes() { sort -gk 2 "$1.runs" | awk 'END { print $2 }'; }
sites() { tail -n +2 "$1.tsv" | cut -f 1,2,4-6 | sort; }

check_sites() {
    cmp <(sites dna) <(sites seqkit) || { echo "dna and seqkit found other sites" >&2 && exit 1; }
}

# Prints the row for the work $1, which compares the runs of dna with those of $2.
row() {
    printf '| %s | %d | %.3f s | %.1f MiB | %s | %.3f s | %.1f MiB | %.1f× |\n' \
        "$1" "$(sites dna | wc -l)" "$(seconds dna)" "$(mebibytes dna)" \
        "$2" "$(seconds "$2")" "$(mebibytes "$2")" \
        "$(ratio "$2" dna)"
}

# Runs the programs in turns for the work $1: the motif $2, with $3 mismatches, in the file $4.
race() {
    local work=$1 motif=$2 mismatches=$3 file=$4
    rm -f ./*.runs
    for _ in 1 2 3 4 5; do
        measure dna dna -p "$motif" -m "$mismatches" "$file"
        measure seqkit seqkit locate -i -p "$motif" -m "$mismatches" "$file"
        check_sites
        # sassy also allows gaps, so its sites differ and only its time is compared.
        if command -v sassy >/dev/null; then
            measure sassy sassy search -p "$motif" -k "$mismatches" "$file"
        fi
    done
    row "$work" seqkit
    if [[ -e sassy.runs ]]; then row "$work" sassy; fi
}

echo "| Work | Sites | dna's time | Peak | Peer | Its time | Peak | Its time over dna's |"
echo '|---|---|---|---|---|---|---|---|'
race 'one motif, a 250 Mb record' GCTGGTGG 0 250Mb.fa
race 'one motif, 500,000 reads of 150 bases' GCTGGTGG 0 reads.fq
race 'one motif, 250,000 such reads in gzip' GCTGGTGG 0 reads.fq.gz
race '20 bases with -m 2, 10 Mb' "$primer" 2 10Mb.fa

# seqkit takes a pass for each motif, or builds an index, so it races on one genome only.
rm ./*.runs
for _ in 1 2 3; do
    measure dna dna -f primers.fa 5Mb.fa
    measure seqkit seqkit locate -i --use-fmi -f primers.fa 5Mb.fa
    check_sites
done
row '1,000 motifs of 20 bases, 5 Mb' seqkit

# Prints the row for the work $1: dna with the other arguments, against dna with one plain motif.
cost() {
    local work=$1
    shift
    rm ./*.runs
    for _ in 1 2 3 4 5; do
        measure dna dna "$@" 250Mb.fa
        measure plain dna -p "$primer" 250Mb.fa
    done
    printf '| %s | %d | %.3f s | %.1f MiB | %.1f× |\n' \
        "$work" "$(sites dna | wc -l)" "$(seconds dna)" "$(mebibytes dna)" "$(ratio dna plain)"
}

echo
echo '| Motifs, in the 250 Mb record | Sites | Time | Peak | Over one motif of 20 bases |'
echo '|---|---|---|---|---|'
cost '1,000 of 20 bases' -f primers.fa
cost '20 bases with -m 2' -p "$primer" -m 2
cost 'XcmI, CCANNNNNNNNNTGG' -p CCANNNNNNNNNTGG
cost 'a promoter: TTGACA, 17 N, TATAAT, with -m 2' -p TTGACANNNNNNNNNNNNNNNNNTATAAT -m 2
