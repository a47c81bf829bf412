"""What `check` and `draw` give, and what `pack` reports as it goes."""

from __future__ import annotations

import json
from collections.abc import Iterable
from dataclasses import asdict, dataclass, field
from typing import Any


@dataclass(frozen=True, slots=True)
class Progress:
    """The best plan so far."""

    done: float
    """The share of the time or the iterations that is used, from 0 to 1."""
    seconds: float
    bins: int
    lower_bound: int
    unplaced: int
    cost: float
    worst_eta: float


@dataclass(frozen=True, slots=True)
class Reading:
    """What the verifier measured for one limit."""

    bin: int | None
    """From 1; `None` for a limit on the whole plan."""
    name: str
    leg: int | None
    """From 1, for a limit that is read on every leg."""
    measure: str
    """`weight`, `length`, `pressure` or `count`."""
    least: float | None
    most: float | None
    actual: float
    holds: bool


@dataclass(frozen=True, slots=True)
class Verdict:
    """A plan, judged. It is true if the plan is legal."""

    legal: bool
    faults: tuple[str, ...]
    readings: tuple[Reading, ...] = field(repr=False)

    def __bool__(self) -> bool:
        return self.legal

    def rows(self) -> list[dict[str, Any]]:
        """A row for each reading, as `pandas.DataFrame` takes them."""
        return [asdict(reading) for reading in self.readings]

    def to_dict(self) -> dict[str, Any]:
        return {"legal": self.legal, "faults": list(self.faults), "readings": self.rows()}

    def to_json(self) -> str:
        return json.dumps(self.to_dict())


class Drawing(str):
    """The SVG text of a plan's overview, which shows itself in a notebook."""

    bins: tuple[Drawing, ...]
    """The full drawing of each bin."""

    def __new__(cls, svg: str, bins: Iterable[str] = ()) -> Drawing:  # noqa: PYI034 (Self needs Python 3.11)
        drawing = super().__new__(cls, svg)
        drawing.bins = tuple(map(Drawing, bins))
        return drawing

    def __repr__(self) -> str:
        return f"<Drawing: {len(self)} characters of SVG>"

    def _repr_svg_(self) -> str:
        return str(self)
