#!/usr/bin/env python3
"""Generate five invented jobs at the documented size limits, then pack and check each.

    largest_jobs.py EVENKEEL [JOB ...]

Exits with 1 unless every plan is complete and legal, within the time and the memory below.
"""

import argparse
import math
import os
import random
import resource
import subprocess
import sys
import time
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path

SOLVER_SECONDS = 5
MOST_SECONDS = 30
MOST_BYTES = 2_000_000_000
# A run that has gone wrong is ended by these, and not by the machine.
ADDRESS_SPACE = 6_000_000_000
PROCESSOR_SECONDS = 120


def bin_table(length: int = 6000, width: int = 2500) -> str:
    return f"[[bin]]\nlength = {length}\nwidth = {width}"


def outline(radii: list[float], decimals: int | None) -> str:
    def corner(index: int, radius: float) -> str:
        angle = math.tau * index / len(radii)
        return f"[{round(radius * math.cos(angle), decimals)},{round(radius * math.sin(angle), decimals)}]"

    return f"outline = [{','.join(corner(index, radius) for index, radius in enumerate(radii))}]"


def cogs(dice: random.Random) -> Iterator[str]:
    yield bin_table(120_000, 50_000)
    for index in range(5000):
        radius, depth, pitch = dice.uniform(3200, 3800), dice.uniform(100, 400), dice.choice([2, 4, 10, 20, 40])
        radii = [radius - depth * (step % pitch < pitch / 2) for step in range(1000)]
        yield f'[[item]]\nname = "cog {index}"\n{outline(radii, None)}'


def brackets(dice: random.Random) -> Iterator[str]:
    yield bin_table()
    rotations = [step / 10 for step in range(3600)]
    for index in range(300):
        x, y, arm = dice.randint(500, 1200), dice.randint(500, 1200), dice.randint(100, 300)
        corners = [[0, 0], [x, 0], [x, arm], [arm, arm], [arm, y], [0, y]]
        yield f'[[item]]\nname = "bracket {index}"\noutline = {corners}\nrotations = {rotations}'


def star(_: random.Random) -> Iterator[str]:
    yield bin_table()
    yield f'[[item]]\nname = "star"\n{outline([200.0, 1000.0] * 50_000, 6)}'


def cartons(_: random.Random) -> Iterator[str]:
    yield bin_table()
    yield '[[item]]\nname = "carton"\nlength = 123.4\nwidth = 98.7\nquantity = 1000000'


def crates(dice: random.Random) -> Iterator[str]:
    yield bin_table()
    for index in range(100_000):
        length, width, weight = dice.randint(300, 1200), dice.randint(300, 1200), dice.randint(10, 900)
        yield f'[[item]]\nname = "crate {index}"\nlength = {length}\nwidth = {width}\nweight = {weight}'
        yield "rotations = [0, 90]"


JOBS: dict[str, Callable[[random.Random], Iterable[str]]] = {
    job.__name__: job for job in (cogs, brackets, star, cartons, crates)
}


def confine() -> None:
    """Limits this process, and so each that it starts."""
    for kind, most in (resource.RLIMIT_AS, ADDRESS_SPACE), (resource.RLIMIT_CPU, PROCESSOR_SECONDS):
        current, _ = resource.getrlimit(kind)
        if current == resource.RLIM_INFINITY or current > most:
            resource.setrlimit(kind, (most, most))


def measure(title: str, command: list[str]) -> bool:
    """Run the command and print its figures. It passes if it exits with 0 within the limits."""
    began = time.monotonic()
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as process:
        assert process.stdout
        lines = process.stdout.read().splitlines()
        _, status, usage = os.wait4(process.pid, 0)
    seconds, peak = time.monotonic() - began, usage.ru_maxrss * 1024
    passed = status == 0 and seconds <= MOST_SECONDS and peak <= MOST_BYTES
    totals = next((line for line in lines if "solved in" in line), "")
    figures = f"{seconds:5.1f} s {usage.ru_utime + usage.ru_stime:5.1f} s of CPU {peak / 1e6:5.0f} MB"
    print(f"{title:15} {figures}  {'ok' if passed else 'FAILED'}  {totals}", flush=True)
    return passed


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("evenkeel", help="a release build of the program")
    parser.add_argument("jobs", nargs="*", metavar="JOB", help=f"of {', '.join(JOBS)}; default: all")
    parser.add_argument("--folder", type=Path, default=Path("target/largest-jobs"), help="keeps the jobs and plans")
    arguments = parser.parse_args()
    if unknown := set(arguments.jobs) - set(JOBS):
        parser.error(f"no such job: {', '.join(sorted(unknown))}")
    arguments.folder.mkdir(parents=True, exist_ok=True)
    confine()
    results = []
    for name in arguments.jobs or JOBS:
        job, out = arguments.folder / f"{name}.toml", arguments.folder / name
        if not job.exists():
            with job.with_suffix(".part").open("w") as part:
                part.writelines(f"{table}\n" for table in JOBS[name](random.Random(1)))
            job.with_suffix(".part").rename(job)
        flags = ["--time", str(SOLVER_SECONDS), "--files", "solution", "--out", str(out)]
        results.append(
            measure(f"pack {name}", [arguments.evenkeel, "pack", str(job), *flags])
            and measure(f"check {name}", [arguments.evenkeel, "check", str(job), str(out / "solution.json")])
        )
    return int(not all(results))


if __name__ == "__main__":
    sys.exit(main())
