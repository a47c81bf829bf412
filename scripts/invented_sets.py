"""Invented cargo, the same on every run."""

import math
from collections.abc import Iterator
from random import Random

from job_files import Made, Ring, Table, job_of

ORIGIN = "Invented cargo, from scripts/invented_sets.py."
COPIES = 20


def machine(dice: Random, number: int) -> Table:
    """Its weight is a little off its middle."""
    length, width = dice.uniform(0.6, 2.8), dice.uniform(0.5, 1.9)
    x, y = length * dice.uniform(0.25, 0.4), width * dice.uniform(0.3, 0.6)
    outlines: dict[str, Ring] = {
        "crate": [(0, 0), (length, 0), (length, width), (0, width)],
        "wedge": [(0, 0), (length, 0), (length, y), (0, width)],
        "skid": [(0, 0), (length, 0), (length, y), (x, y), (x, width), (0, width)],
        "cradle": [
            (0, 0),
            (length, 0),
            (length, width),
            (length - x, width),
            (length - x, y),
            (x, y),
            (x, width),
            (0, width),
        ],
    }
    kind = dice.choice([*outlines, "reel"])
    item: Table = {"name": f"{kind} {number}", "quantity": COPIES, "rotations": [0, 90, 180, 270]}
    if kind == "reel":
        return item | {"diameter": round(width, 2), "weight": round(width * width * dice.uniform(200, 600))}
    return item | {
        "outline": [[round(figure, 2) for figure in corner] for corner in outlines[kind]],
        "cg": [round(length * dice.uniform(0.35, 0.5), 2), round(y * dice.uniform(0.7, 1), 2)],
        "weight": round(length * width * dice.uniform(150, 500)),
    }


def scale() -> Iterator[Made]:
    for copies in (1000, 10_000):
        dice, trailer = Random(copies), {"name": "trailer", "length": 13.6, "width": 2.48}
        items = [machine(dice, number + 1) for number in range(copies // COPIES)]
        yield Made(job_of(f"items-{copies}", trailer, items, units={"length": "m", "weight": "kg"}), origin=ORIGIN)


def pebbles() -> Made:
    """200 smooth outlines of 1,000 vertices, no two alike."""
    dice = Random(1)

    def pebble(number: int) -> Table:
        size = dice.uniform(150, 400)
        waves = [(lobes, dice.uniform(0, 0.5 / lobes), dice.uniform(0, math.tau)) for lobes in range(2, 7)]

        def corner(angle: float) -> list[float]:
            radius = size * (1 + sum(height * math.cos(lobes * angle + phase) for lobes, height, phase in waves))
            return [round(radius * math.cos(angle), 3), round(radius * math.sin(angle), 3)]

        outline = [corner(math.tau * step / 1000) for step in range(1000)]
        return {"name": f"pebble {number + 1}", "rotations": "any", "outline": outline}

    strip = {"name": "strip", "length": "open", "width": 4000}
    return Made(job_of("pebbles", strip, [pebble(number) for number in range(200)]), origin=ORIGIN)
