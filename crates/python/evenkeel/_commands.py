"""`pack`, `check` and `draw`."""

from __future__ import annotations

import json
import os
import warnings
from collections.abc import Callable, Iterable, Mapping
from dataclasses import fields
from time import monotonic
from typing import Any, Literal, TypeAlias

from evenkeel._errors import BadInput, Note
from evenkeel._inputs import flags, to_json
from evenkeel._native import Job
from evenkeel._native import pack as solve
from evenkeel._plan import Interrupted, Plan, plan_of
from evenkeel._plugins import PlanSource, construct
from evenkeel._results import Drawing, Progress, Reading, Verdict

AnyPath: TypeAlias = str | os.PathLike[str]
AnyJob: TypeAlias = Mapping[str, Any] | AnyPath
AnyPlan: TypeAlias = Plan | Mapping[str, Any] | AnyPath
Presets: TypeAlias = str | Iterable[str] | None


def pack(
    job: AnyJob,
    *,
    bin: Presets = None,
    mode: Literal["construct", "balance", "search"] | None = None,
    time: float | None = None,
    iterations: int | None = None,
    seed: int | None = None,
    threads: int | None = None,
    cell: float | None = None,
    rule: AnyPath | None = None,
    plugin_dirs: AnyPath | Iterable[AnyPath] = (),
    start: AnyPlan | None = None,
    progress: Callable[[Progress], object] | None = None,
) -> Plan:
    """Solves a job: a dict with the job file's keys, or the path of a file. No file is written until `Plan.write`.

    The settings override the job's, as the command's flags of the same names do. `bin` names presets for a cargo
    list, and `start` is an earlier plan of which what is still legal is kept.

    `progress` is called on this thread, at most 20 times a second and once at the end. If it raises `StopIteration`,
    the best plan so far is returned. Ctrl-C raises `Interrupted`, which holds that plan.
    """
    began = monotonic()
    settings = flags(mode=mode, time=time, iterations=iterations, seed=seed, threads=threads, cell=cell)
    read = _job(job, bin).with_flags(settings)
    _warn(read.notes)
    first, made_by = None if start is None else _plan(start), None
    folders = [plugin_dirs] if isinstance(plugin_dirs, str | os.PathLike) else list(plugin_dirs)
    rule = None if rule is None else os.fspath(rule)
    if not folders and (built_in := read.with_built_in_rule(rule)):
        read = built_in
        if first and (note := read.admit(first)):
            _warn([note])
    else:
        choice = flags(rule=rule) + [f"--plugin-dir={os.fspath(folder)}" for folder in folders]
        text, made_by, notes = construct(read, first, choice)
        first = ("plan", text)
        _warn(notes)
    tell = None if progress is None else lambda *figures: progress(Progress(*figures))
    solution, raised = solve(read, first, made_by, monotonic() - began, tell)
    if isinstance(raised, KeyboardInterrupt):
        raise Interrupted(plan_of(read, solution)) from None
    if raised is not None and not isinstance(raised, StopIteration):
        raise raised
    return plan_of(read, solution)


def check(job: AnyJob, plan: AnyPlan, *, bin: Presets = None) -> Verdict:
    """Judges any plan: a `Plan`, or the contents of a `solution.json` as a dict, as text or by its path."""
    read = _job(job, bin)
    _warn(read.notes)
    verdict = json.loads(read.check(_plan(plan)))
    readings = (Reading(*(reading[key.name] for key in fields(Reading))) for reading in verdict["readings"])
    return Verdict(verdict["legal"], tuple(verdict["faults"]), tuple(readings))


def draw(
    job: AnyJob,
    plan: AnyPlan,
    *,
    bin: Presets = None,
    theme: Literal["light", "dark", "print"] | None = None,
    overlays: Iterable[Literal["quadrants", "cells", "order"]] | None = None,
) -> Drawing:
    """Draws any plan. One that is not legal is marked as such, with its faults."""
    read = _job(job, bin).with_flags(flags(theme=theme, overlays=overlays))
    overview, bins, unknown = read.draw(_plan(plan))
    _warn(read.notes + unknown)
    return Drawing(overview, bins)


def _job(job: AnyJob, bin: Presets) -> Job:
    presets = [bin] if isinstance(bin, str) else list(bin or ())
    if isinstance(job, str | os.PathLike):
        return Job.read(job, presets)
    if not isinstance(job, Mapping):
        raise BadInput(f"a job is a dict with the job file's keys, or a path, and not a {type(job).__name__}")
    keys = {key: [it] if key in ("bin", "item") and isinstance(it, Mapping) else it for key, it in job.items()}
    if presets:
        keys["bin"] = [{"preset": preset} for preset in presets]
    return Job.from_json(to_json(keys, "job"), "job")


def _plan(plan: AnyPlan) -> PlanSource:
    if isinstance(plan, Plan):
        return "plan", plan.to_json()
    if isinstance(plan, str) and plan.lstrip().startswith("{") and not os.path.exists(plan):
        return "plan", plan
    if isinstance(plan, str | os.PathLike):
        return plan, None
    if not isinstance(plan, Mapping):
        raise BadInput(f"a plan is a Plan, a dict, JSON text or a path, and not a {type(plan).__name__}")
    return "plan", to_json(plan, "plan")


def _warn(notes: list[str]) -> None:
    for note in notes:
        warnings.warn(note, Note, stacklevel=3)
