"""Fails if the working tree breaks a public Rust item of a released commit.

Usage: python3 scripts/compatibility/check.py COMMIT

The commit's promises are kept in `released/`, so the check needs no history. Where none are kept for this commit and
this rustdoc's format, they are read from the commit's sources and written there.
"""

from __future__ import annotations

import json
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

from promises import Interface, Promises, broken

HERE = Path(__file__).resolve().parent
ROOT = HERE.parents[1]


def export(commit: str, folder: Path) -> None:
    """Writes the commit's tree, under a version of its own so that cargo never takes its crates for today's."""
    archive = subprocess.run(["git", "archive", commit], cwd=ROOT, check=False, stdout=subprocess.PIPE)
    if archive.returncode != 0:
        sys.exit(f"no promises of {commit} are kept for this rustdoc, and this clone lacks it: git fetch --unshallow")
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir(parents=True)
    subprocess.run(["tar", "-x", "-C", folder], input=archive.stdout, check=True)
    manifest = folder / "Cargo.toml"
    text, count = re.subn(r'(?m)^(version = "[^"]+)"', rf'\1+{commit}"', manifest.read_text())
    if count != 1:
        sys.exit(f"{manifest}: expected one version, for the whole workspace")
    manifest.write_text(text)


def interface(workspace: Path, target: Path) -> Interface:
    """Documents every library. Both trees share `target`, and so the work on their dependencies."""
    for stale in (target / "doc").glob("*.json"):
        stale.unlink()
    command = ["cargo", "doc", "--quiet", "--workspace", "--lib", "--no-deps", "--target-dir", str(target)]
    subprocess.run(command, cwd=workspace, env={**os.environ, "RUSTDOC": str(HERE / "rustdoc-json")}, check=True)
    files = sorted((target / "doc").glob("evenkeel*.json"))
    if not files:
        sys.exit(f"{workspace}: rustdoc wrote no JSON")
    return Interface(files)


def main(commit: str) -> int:
    metadata = subprocess.check_output(["cargo", "metadata", "--no-deps", "--format-version=1"], cwd=ROOT)
    target = Path(json.loads(metadata)["target_directory"])
    current = interface(ROOT, target)
    record = HERE / "released" / f"{commit}.format-{current.format}.txt"
    if not record.exists():
        export(commit, target / "released")
        statements = Promises(interface(target / "released", target)).statements
        record.write_text("".join(f"{statement}\n" for statement in sorted(statements)))
        print(f"wrote {record.relative_to(ROOT)}")
    promised = set(record.read_text().splitlines())
    lost = broken(promised, current)
    for statement in lost:
        print(f"no longer true: {statement}")
    print(f"{len(promised) - len(lost)} of the {len(promised)} promises of {commit}'s crates are kept")
    return 1 if lost or not promised else 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1]) if len(sys.argv) == 2 else __doc__)
