"""Times the command with BL4 and BL4SWIRL built in, and with the same rules loaded and supervised.

Usage: python3 scripts/loaded_rules.py [FOLDER]

FOLDER holds the binary and both plugins. By default it is target/release, after `cargo build --release --workspace`.
"""

import json
import random
import resource
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path

ROUNDS = 21
EXTENSION = "dylib" if sys.platform == "darwin" else "so"


def invented_job(kinds: int, copies: int) -> str:
    """L-shaped skids for trailers."""
    chance = random.Random(1)
    lines = ["solver = { cell = 0.02 }", "bin = [{ length = 13.6, width = 2.48 }]"]
    for kind in range(kinds):
        x, y, weight = chance.uniform(0.6, 2.8), chance.uniform(0.5, 1.7), chance.uniform(200, 800)
        outline = [[0, 0], [x, 0], [x, y / 2], [x / 2, y / 2], [x / 2, y], [0, y]]
        lines += ["[[item]]", f'name = "skid {kind}"', f"outline = {outline}", f"weight = {weight}"]
        lines += [f"quantity = {copies}", "rotations = [0, 90, 180, 270]"]
    return "\n".join(lines)


def processor_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def construct(binary: Path, rule: str, folder: Path) -> tuple[float, object]:
    """The processor time of the whole command, its worker included, and the bins of its plan."""
    flags = ["--mode=construct", "--iterations=1", "--threads=1", "--files=solution", "--out=out", "--quiet"]
    before = processor_seconds()
    subprocess.run([binary, "pack", "job.toml", *flags, f"--rule={rule}"], cwd=folder, check=True)
    return processor_seconds() - before, json.loads((folder / "out/solution.json").read_text())["bins"]


def compare(built: Path, rule: str, folder: Path) -> str:
    pairs = []
    for turn in range(ROUNDS):
        choices = [rule, str(built / f"libevenkeel_{rule}.{EXTENSION}")]
        runs = {it: construct(built / "evenkeel", it, folder) for it in sorted(choices, reverse=turn % 2 == 1)}
        (linked, plan), (loaded, twin) = (runs[it] for it in choices)
        if plan != twin:
            sys.exit(f"{rule} gives another plan when it is loaded")
        pairs.append((linked, loaded))
    low, middle, high = statistics.quantiles(loaded / linked - 1 for linked, loaded in pairs)
    seconds = statistics.median(linked for linked, _ in pairs)
    return f"{rule:9} {seconds:.3f} s built in; loaded {middle:+.1%} (quartiles {low:+.1%} and {high:+.1%})"


def main(built: Path) -> None:
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "job.toml").write_text(invented_job(kinds=500, copies=20))
        for rule in ("bl4", "bl4swirl"):
            print(compare(built.resolve(), rule, Path(folder)), flush=True)


if __name__ == "__main__":
    main(Path(sys.argv[1] if len(sys.argv) > 1 else "target/release"))
