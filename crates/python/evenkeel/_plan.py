"""A legal plan."""

from __future__ import annotations

import json
import os
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Literal

from evenkeel._inputs import flags
from evenkeel._native import Job, Solution


@dataclass(frozen=True, slots=True)
class Placement:
    """One copy of an item: turned about its own origin by `rotation` degrees anticlockwise, then moved by (x, y)."""

    item: str
    x: float
    y: float
    rotation: float
    weight: float = field(repr=False)
    cg: tuple[float, float] = field(repr=False)
    """Its centre of gravity in the bin."""
    bounds: tuple[float, float, float, float] = field(repr=False)
    """The least x and y of its footprint in the bin, then the greatest."""
    tier: int = field(repr=False)
    """Its place in its stack; 1 is on the floor."""
    door: str | None = field(repr=False)
    stop: int | None = field(repr=False)
    reference: str | None = field(repr=False)


@dataclass(frozen=True, slots=True)
class Bin:
    """One loaded bin."""

    bin: str
    """The name of its type."""
    placements: tuple[Placement, ...] = field(repr=False)
    """In the order of loading."""
    weight: float
    """Of the cargo."""
    cg: tuple[float, float]
    """With the tare."""
    eta: float
    occupancy: float
    cost: float
    loaded_length: float
    """From the front wall to the rearmost cargo: the loading metres."""
    length: float | None
    """That of an open bin."""


@dataclass(frozen=True, slots=True)
class Unplaced:
    """Copies of an item that stay behind."""

    item: str
    quantity: int
    reason: str


@dataclass(frozen=True, repr=False)
class Plan:
    """A plan that has passed the verifier. It draws itself in a notebook."""

    job: str
    """The job's name."""
    bins: tuple[Bin, ...]
    unplaced: tuple[Unplaced, ...]
    lower_bound: int
    """No plan carries the same items in fewer bins."""
    seconds: float = field(compare=False)
    _job: Job = field(compare=False)
    _solution: Solution = field(compare=False)

    def to_json(self) -> str:
        """The text of `solution.json`."""
        return self._solution.to_json()

    def to_dict(self) -> dict[str, Any]:
        """The contents of `solution.json`, to change and give to `check`, `draw` or `pack`."""
        return dict(json.loads(self.to_json()))

    def to_csv(self) -> str:
        """The text of `placements.csv`, the loader's list."""
        return self._solution.to_csv()

    def rows(self) -> list[dict[str, Any]]:
        """A row for each placement, as `pandas.DataFrame` takes them. `bin` and `order` count from 1."""
        return [
            {"bin": number, "bin_type": load.bin, "order": order}
            | {"item": it.item, "x": it.x, "y": it.y, "rotation": it.rotation, "weight": it.weight}
            | dict(zip(("cg_x", "cg_y", "x_from", "y_from", "x_to", "y_to"), it.cg + it.bounds, strict=True))
            | {"tier": it.tier, "door": it.door, "stop": it.stop, "reference": it.reference}
            for number, load in enumerate(self.bins, 1)
            for order, it in enumerate(load.placements, 1)
        ]

    def write(
        self,
        folder: str | os.PathLike[str],
        *,
        files: Iterable[Literal["solution", "svg", "csv", "html"]] | None = None,
    ) -> list[Path]:
        """Writes the files that `evenkeel pack --out FOLDER` would, as safely, and gives their paths."""
        return [Path(folder, name) for name in self._solution.write(folder, flags(files=files))]

    def __repr__(self) -> str:
        placed, left = sum(len(load.placements) for load in self.bins), sum(it.quantity for it in self.unplaced)
        return f"<Plan {self.job!r}: bins={len(self.bins)}, placed={placed}, unplaced={left}>"

    def _repr_svg_(self) -> str:
        return self._solution.to_svg()

    def __reduce__(self) -> tuple[Callable[[str, str], Plan], tuple[str, str]]:
        return _unpickle, (self._job.to_toml(), self.to_json())


class Interrupted(KeyboardInterrupt):
    """Ctrl-C stopped `pack`."""

    plan: Plan
    """The best plan so far."""

    def __init__(self, plan: Plan) -> None:
        super().__init__(plan)
        self.plan = plan


def plan_of(job: Job, solution: Solution) -> Plan:
    document = json.loads(solution.to_json())
    bins = zip(document["bins"], json.loads(solution.details()), strict=True)
    loads = tuple(_bin(load, cost, details) for load, (cost, details) in bins)
    unplaced = tuple(Unplaced(left["item"], left["quantity"], left["reason"]) for left in document["unplaced"])
    return Plan(document["job"], loads, unplaced, document["lower_bound"], document["seconds"], job, solution)


def _bin(load: dict[str, Any], cost: float, details: list[Any]) -> Bin:
    placements = tuple(
        Placement(it["item"], it["x"], it["y"], it["rotation"], weight, tuple(cg), tuple(bounds), *handling)
        for it, (weight, cg, bounds, *handling) in zip(load["placements"], details, strict=True)
    )
    figures = {key: load[key] for key in ("bin", "weight", "eta", "occupancy")}
    lengths = {"loaded_length": load["stowage"]["loaded_length"], "length": load.get("length")}
    return Bin(placements=placements, cg=tuple(load["cg"]), cost=cost, **figures, **lengths)


def _unpickle(toml: str, text: str) -> Plan:
    job, document = Job.from_toml(toml, "job"), json.loads(text)
    return plan_of(job, Solution.restore(job, text, document.get("rule"), document["lower_bound"]))
