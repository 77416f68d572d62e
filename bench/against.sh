#!/usr/bin/env bash
# Races today's library against that of an earlier commit: bench/against.sh COMMIT [SUITE...]
# It prints the races that have moved, the worst first, and fails if one has lost a fifth of its speed.
set -euo pipefail
cd "$(dirname "$0")"
bench=$PWD
commit=$(git rev-parse --short --verify "${1:?name a commit}^{commit}")
shift
work=$bench/target/against/$commit
export CARGO_TARGET_DIR=$bench/target/against/build
# Where a function happens to begin can change its speed by a tenth.
export RUSTFLAGS="${RUSTFLAGS-} -C llvm-args=-align-all-functions=6"

if [ ! -d "$work/library" ]; then
    mkdir -p "$work/library"
    git -C .. archive "$commit" | tar -x -m -C "$work/library"
    # Cargo tells the two copies apart by their versions.
    sed -i '0,/^version = .*/s//version = "0.0.0"/' "$work/library/Cargo.toml"
fi
cd "$work"

cat >Cargo.toml <<EOF
[package]
name = "against"
edition = "2024"

[workspace]
exclude = ["library", "races"]

[[bin]]
name = "against"
path = "$bench/src/bin/against.rs"

[features]
default = ["earlier"]
earlier = []

[dependencies]
earlier = { path = "races" }
stream-matcher-bench = { path = "$bench" }
EOF

# The earlier library gets its own copy of today's races, less the suites that need what it lacks.
sources=$(cd "$bench" && find Cargo.toml src -type f | sort | xargs cat | cksum)
if [ "$sources" != "$(cat races/copied 2>/dev/null)" ]; then
    rm -rf races
    mkdir races
    cp -r "$bench/src" races
    cp "$bench/Cargo.lock" .
    features=$(sed -nE '/^\[features\]/,/^$/s/^([a-z-]+) = .*/"\1",/p' library/Cargo.toml | tr -d '\n')
    sed -E "s/^name = .*/name = \"earlier\"/; /^default-run/d; s|^stream-matcher = .*|stream-matcher = { path = \"../library\", features = [$features] }|" \
        "$bench/Cargo.toml" >races/Cargo.toml
    until errors=$(cargo build --quiet --release --package earlier --lib --message-format short 2>&1); do
        files=$(grep -oP 'src/suites/\K(?!mod\.)\w+(?=\.rs:\d+:\d+: error)' <<<"$errors" | sort -u) || {
            echo "$errors"$'\n'"The benchmark cannot be built on $commit." >&2
            exit 1
        }
        for file in $files; do sed -i -E "/^mod $file;/d; /[ (]$file::/d" races/src/suites/mod.rs; done
    done
    echo "$sources" >races/copied
fi

cargo build --quiet --release
# The two sides run on threads of their own, which must share one core to be timed alike.
taskset --cpu-list "$(grep -oP 'Cpus_allowed_list:\s*\K\d+' /proc/self/status)" "$CARGO_TARGET_DIR/release/against" "$@"
