#!/usr/bin/env bash
# Draws docs/images again. Every search is counted in iterations, so the pictures are the same on any machine.
# EVENKEEL may give the path of a built binary; without it, one is built.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
if [ -z "${EVENKEEL:-}" ]; then
  (cd "$root" && cargo build --release --locked -p evenkeel)
  EVENKEEL=${CARGO_TARGET_DIR:-$root/target}/release/evenkeel
fi
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

# picture NAME DRAWING JOB FLAGS...: packs configs/JOB.toml, and keeps its DRAWING.svg as NAME.svg.
picture() {
  "$EVENKEEL" pack "$root/configs/$3.toml" --quiet --files svg --out "$scratch/$1" "${@:4}"
  cp "$scratch/$1/$2.svg" "$root/docs/images/$1.svg"
  echo "docs/images/$1.svg"
}

picture flatbed       overview flatbed        --iterations 200000
picture flatbed-bin   bin-1    flatbed        --iterations 200000
picture deliveries    bin-1    deliveries     --iterations 200000
picture aircraft-dark bin-1    aircraft-hold  --iterations 50000 --theme dark
picture deck-print    bin-1    ship-deck      --iterations 50000 --theme print
picture overlays      bin-1    flatbed        --mode construct --cell 0.1 --overlays quadrants,cells,order
