#!/usr/bin/env bash
# Runs a fuzz target with libFuzzer, on stable Rust: scripts/fuzz.sh drawings|documents|lists|workbooks [SECONDS] [FLAG...]
# The corpus grows in target/fuzz/TARGET, and an input that fails is saved in target/fuzz.
set -euo pipefail

# Cargo calls this script in place of rustc for the workspace's crates, so that only they report their coverage.
if [[ ${EVENKEEL_FUZZ_BUILD:-} ]]; then
  exec "$@" -Cpasses=sancov-module -Cllvm-args=-sanitizer-coverage-{level=4,inline-8bit-counters,pc-table,trace-compares}
fi

cd "$(dirname "$0")/.."
target=${1:?name a target: drawings, documents, lists or workbooks}
EVENKEEL_FUZZ_BUILD=1 RUSTC_WORKSPACE_WRAPPER="$PWD/scripts/fuzz.sh" \
  cargo build -p evenkeel-fuzz --features libfuzzer --bin "fuzz-$target"
mkdir -p "target/fuzz/$target"
exec "target/debug/fuzz-$target" -max_total_time="${2:-600}" -timeout=60 -rss_limit_mb=2048 -max_len=4096 \
  -print_final_stats=1 -artifact_prefix=target/fuzz/ "${@:3}" "target/fuzz/$target" "crates/fuzz/seeds/$target"
