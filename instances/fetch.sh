#!/bin/sh
# Fills instances/public with the public data sets, which are not part of this repository.
#
#   instances/fetch.sh           fetches them from GitHub, each at a pinned commit
#   instances/fetch.sh FOLDER    copies them from a folder that holds esicup/ and jagua-rs/,
#                                and may hold packingsolver/ and roadef2022/
set -euf

here=$(CDPATH='' cd -- "$(dirname -- "$0")" && pwd)
fail() {
    echo "$0: $1" >&2
    exit "${2:-1}"
}
[ $# -le 1 ] || fail "usage: $0 [FOLDER]" 2
folder=${1-}

# The old data stays until the new is complete.
mkdir -p "$here/public"
staging=$(mktemp -d "$here/public/.incoming.XXXXXX")
trap 'rm -rf "$staging"' EXIT
fetched=

# fetch needed|optional NAME REPOSITORY COMMIT PART...
fetch() {
    need=$1 name=$2 repository=$3 commit=$4
    shift 4
    if [ -z "$folder" ]; then
        git init --quiet "$staging/$name"
        git -C "$staging/$name" remote add origin "https://github.com/$repository"
        git -C "$staging/$name" sparse-checkout set --cone "$@"
        git -C "$staging/$name" fetch --quiet --depth 1 --filter=blob:none origin "$commit" ||
            fail "cannot fetch $repository at $commit"
        git -C "$staging/$name" -c core.autocrlf=false checkout --quiet "$commit"
        rm -rf "$staging/$name/.git"
    elif [ "$need" = optional ] && [ ! -d "$folder/$name" ]; then
        echo "$folder has no $name, so that is left out" >&2
        return
    else
        for part; do
            [ -d "$folder/$name/$part" ] || fail "$folder has no $name/$part" 2
            mkdir -p "$(dirname "$staging/$name/$part")"
            cp -RL "$folder/$name/$part" "$staging/$name/$part"
        done
        chmod -R u+w "$staging/$name"
    fi
    fetched="$fetched $name"
}
fetch needed esicup ESICUP/datasets 6f8f117a0f5f5e8d1831675c760a811b5e1d4d91 2d_irregular
fetch needed jagua-rs JeroenGar/jagua-rs 783a1f27171c3ee64c0ac7282d961ff210bb97ee assets
fetch optional packingsolver fontanf/packingsolver 280e4a05be8c578cd842722d361e9906b63de0ce \
    data/rectangle/berkey1987 data/rectangle/martello1998
fetch optional roadef2022 FranciscoParrenoTorres/Roadef2022 7aba83b02d01c0e1dd4e270e69347eb97e964f21 \
    Solutions/instanciasC/CA Solutions/instanciasC/FL Solutions/instanciasC/MT

set +f
for file in $(sed -n 's|^file = ".*/instances/public/\(.*\)"$|\1|p' "$here"/../configs/paper/*.toml | sort -u); do
    [ -f "$staging/$file" ] || fail "the data lacks $file, which configs/paper needs"
done
while read -r sum size file; do
    [ -f "$staging/$file" ] && [ "$(cksum <"$staging/$file")" = "$sum $size" ] ||
        echo "$0: warning: $file is not the file that docs/benchmarks.md was measured on" >&2
done <"$here/checksums.txt"
for name in $fetched; do
    rm -rf "${here:?}/public/$name"
    mv "$staging/$name" "$here/public/$name"
done
echo "The public data is in $here/public"
