"""Runs Evenkeel and its peer on each job, one after the other, with the same time and all cores.

Every plan is judged by `evenkeel check`. The table is printed, and with --table it replaces the one of that name in
docs/benchmarks.md. The peers are listed in scripts/requirements.txt, and scripts/make_jobs.py makes the jobs.

With --results, each run is added to that file as it ends, and a run that is there already is not repeated unless the
binary has changed. The table then has every solver and seed that the file has for these jobs, this time and these flags.
"""

import argparse
import shutil
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

from job_files import PUBLIC, ROOT
from measure import Job, Results, RunError, Trial, digest, measure, read_job
from tables import BINS, DENSITY, ETA, MEMORY, SECONDS, Figure, Runs, block_of, figures, publish, table

SOLVERS = ("evenkeel", "baseline", "peer")


@dataclass(frozen=True)
class Setup:
    """How a table is measured."""

    # A set of scripts/make_jobs.py.
    jobs: str = ""
    seconds: float = 10
    flags: str = ""
    has_peer: bool = True
    # Where they are not those that suit the bins.
    figures: tuple[Figure, ...] = ()


TABLES = {
    "strips": Setup("strips", 30),
    "bins": Setup("bins"),
    "records": Setup("records", 60),
    "rectangles": Setup("rectangles", 5),
    "trucks": Setup("trucks"),
    "paper": Setup("paper", has_peer=False),
    "paper-balance": Setup("paper", flags="--mode balance", has_peer=False),
    "scale": Setup("scale", has_peer=False, figures=(BINS, ETA, SECONDS, MEMORY)),
    "detailed": Setup("detailed", has_peer=False, figures=(DENSITY, SECONDS, MEMORY)),
}


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    add = parser.add_argument
    add("jobs", nargs="*", type=Path, help="files or folders; default: the table's own, in instances/public/jobs")
    add("--table", choices=TABLES, help="the table of docs/benchmarks.md to replace")
    add("--time", type=float, help="seconds for each run; default: the table's own, or 10")
    add("--seeds", type=int, nargs="+", default=[0], help="default: 0. PackingSolver has none, and runs once")
    add("--solvers", nargs="*", choices=SOLVERS, help="run only these; with none, only write the table")
    add("--results", type=Path, metavar="FILE", help="keep the runs in this file, and go on from those in it")
    add("--binary", type=Path, default=ROOT / "target/release/evenkeel", help="default: target/release/evenkeel")
    add("--baseline", type=Path, metavar="BINARY", help="an earlier release, to run beside it")
    add("--flags", help="more flags for both binaries, as in --flags='--mode balance'")
    add("--page", type=Path, default=ROOT / "docs/benchmarks.md", help="the page that has the table")
    arguments = parser.parse_args()
    if not arguments.jobs and not arguments.table:
        parser.error("name some jobs, or a table")
    setup = arguments.setup = TABLES.get(arguments.table, Setup())
    if arguments.solvers is None:
        is_wanted = {"evenkeel": True, "baseline": arguments.baseline, "peer": setup.has_peer}
        arguments.solvers = [solver for solver in SOLVERS if is_wanted[solver]]
    if "baseline" in arguments.solvers and not arguments.baseline:
        parser.error("--solvers baseline needs --baseline BINARY")
    for binary in filter(None, (arguments.binary, arguments.baseline)):
        if not binary.is_file():
            parser.error(f"{binary} is missing; cargo build --release makes target/release/evenkeel")
    if arguments.table:
        # Before the runs, which take long.
        block_of(arguments.page, arguments.table)
    arguments.time = arguments.time or setup.seconds
    arguments.flags = setup.flags if arguments.flags is None else arguments.flags
    return arguments


def read_jobs(places: list[Path], evenkeel: Path) -> list[Job]:
    jobs = []
    for place in places:
        paths = sorted(place.glob("*.toml")) if place.is_dir() else [place]
        if not paths or not place.exists():
            sys.exit(f"{place} has no jobs; scripts/make_jobs.py makes those of the tables")
        try:
            jobs += [read_job(path, evenkeel) for path in paths]
        except RunError as error:
            sys.exit(str(error))
    if len({job.is_open for job in jobs}) > 1:
        sys.exit("open and closed bins do not go in one table")
    return jobs


def trial_of(job: Job, solver: str, seed: int, arguments: argparse.Namespace) -> Trial:
    seed = 0 if solver == "peer" and not job.is_open else seed
    return Trial(job.path.stem, job.digest, solver, seed, arguments.time, "" if solver == "peer" else arguments.flags)


def run_all(jobs: list[Job], binaries: dict[str, Path], results: Results, arguments: argparse.Namespace) -> None:
    """A seed at a time, so that an interrupted run still has whole tables."""
    builds = {solver: digest(binary.read_bytes()) for solver, binary in binaries.items()}
    for seed in arguments.seeds:
        for job in jobs:
            for solver in arguments.solvers:
                trial, build = trial_of(job, solver, seed, arguments), builds.get(solver, "")
                known = results.of.get(trial)
                # A run that gave no plan at all may have lacked a package, or been interrupted.
                if known is None or known.build != build or known.failure.startswith("no plan"):
                    result = measure(job, trial, binaries.get(solver), build, binaries["evenkeel"])
                    results.add(trial, result)
                    print(f"{trial.job}, {solver}, seed {trial.seed}: {result}", file=sys.stderr)


def gather(jobs: list[Job], results: Results, arguments: argparse.Namespace) -> Runs:
    names = {"evenkeel": "Evenkeel", "baseline": "Baseline", "peer": "sparrow" if jobs[0].is_open else "PackingSolver"}
    runs: Runs = {}
    for solver, name in names.items():
        found = [
            {at.seed: result for at, result in results.of.items() if at == trial_of(job, solver, at.seed, arguments)}
            for job in jobs
        ]
        if len({result.build for seeds in found for result in seeds.values()}) > 1:
            print(f"warning: the runs of {name} are from more than one binary", file=sys.stderr)
        if any(found):
            runs[name] = found
    return runs


def main() -> None:
    arguments = parse_arguments()
    results = Results(arguments.results)
    with tempfile.TemporaryDirectory() as folder:
        # Copies, so that a build during the run changes nothing.
        given = {"evenkeel": arguments.binary, "baseline": arguments.baseline}
        binaries = {name: Path(shutil.copy(path, Path(folder, name))) for name, path in given.items() if path}
        jobs = read_jobs(arguments.jobs or [PUBLIC / "jobs" / arguments.setup.jobs], binaries["evenkeel"])
        run_all(jobs, binaries, results, arguments)
    runs = gather(jobs, results, arguments)
    if not runs:
        sys.exit("there are no runs of these jobs, with this time and these flags")
    text = table(jobs, runs, list(arguments.setup.figures) or figures(jobs))
    print(text, end="")
    if arguments.table:
        publish(arguments.page, arguments.table, text)


if __name__ == "__main__":
    try:
        main()
    except KeyboardInterrupt:
        sys.exit("interrupted; with --results, the same command goes on from here")
