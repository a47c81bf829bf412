#!/usr/bin/env bash
# Builds dist/evenkeel-VERSION-TARGET.tar.gz for this platform, and tries it before keeping it.
set -euo pipefail
cd "$(dirname "$0")/.."
cargo build --release --locked --workspace
built=${CARGO_TARGET_DIR:-target}/release
name="evenkeel-$("$built/evenkeel" --version | cut -d' ' -f2)-$(rustc --print host-tuple)"
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
stage=$scratch/$name
mkdir -p "$stage"/{plugins,include,completions} dist

case $(uname -s) in
  Darwin) prefix=lib extension=dylib program=evenkeel ;;
  MINGW* | MSYS* | CYGWIN*) prefix='' extension=dll program=evenkeel.exe ;;
  *) prefix=lib extension=so program=evenkeel ;;
esac
cp "$built/$program" "$stage"
# Not BL4 and BL4SWIRL, which would hide their built-in twins.
cp "$built/${prefix}evenkeel_nearest_target.$extension" "$stage/plugins"
cp crates/rule/include/evenkeel_rule.h "$stage/include"
for shell in bash zsh fish; do
  "$stage/$program" completions "$shell" > "$stage/completions/evenkeel.$shell"
done
# Only tracked files, so that neither the public data nor anything built by hand gets in.
git ls-files -z README.md docs configs instances plugins | tar --null -T - -cf - | tar -xf - -C "$stage"

(
  cd "$scratch"
  "$stage/$program" rules
  "$stage/$program" new job first --quiet
  "$stage/$program" pack first.toml "$stage"/configs/*.toml --iterations 20000
)
tar -czf "dist/$name.tar.gz" -C "$scratch" "$name"
echo "dist/$name.tar.gz"
