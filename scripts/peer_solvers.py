"""Packs a job with another solver. None of them balances.

    peer_solvers.py JOB.toml SECONDS SOLUTION.json [SEED]

JOB is as `evenkeel convert` prints it. sparrow takes open bins. PackingSolver takes closed ones, with its solver for
stacks if there is a tractor, for rectangles if all are such, and else for outlines. Only sparrow has a seed.
"""

import json
import sys
import tomllib
from collections import Counter
from pathlib import Path

import peer_boxes
from job_files import Table, corners

# The keys that each solver can state, or that do not bear on what is legal. With any other, a peer would be solving
# an easier job than Evenkeel.
COMMON_KEYS = {"format", "name", "units", "solver", "bin", "item", "reference", "length", "width", "count"}
COMMON_KEYS |= {"quantity", "rotations", "weight", "cg", "target", "tolerance", "stow", "cost"}
OUTLINE_KEYS = {"outline"}


def angles(item: Table) -> list[float] | None:
    """None for any angle."""
    rotations = item.get("rotations", [0])
    return None if rotations == "any" else rotations


def placement(item: str, x: float, y: float, rotation: float) -> Table:
    return {"item": item, "x": x, "y": y, "rotation": rotation}


def with_sparrow(job: Table, seconds: int, seed: int) -> list[Table]:
    from spyrrow import Item, StripPackingConfig, StripPackingInstance

    [strip] = job["bin"]
    cargo = [Item(item["name"], corners(item), item.get("quantity", 1), angles(item)) for item in job["item"]]
    settings = StripPackingConfig(total_computation_time=seconds, early_termination=False, seed=seed)
    result = StripPackingInstance(job["name"], strip["width"], cargo).solve(settings)
    # Its angles are single precision, so a quarter turn comes back a little off.
    placed = [
        placement(at.id, at.translation[0], at.translation[1], round(at.rotation, 3)) for at in result.placed_items
    ]
    return [{"bin": strip["name"], "length": result.width, "placements": placed}]


def with_packingsolver(job: Table, seconds: float) -> list[Table]:
    from packingsolver import irregular

    problem = irregular.InstanceBuilder()
    problem.set_objective(irregular.Objective.BinPacking)
    for item in job["item"]:
        listed = angles(item)
        ranges = [(0.0, 360.0)] if listed is None else list(zip(listed, listed, strict=True))
        problem.add_item_type(
            irregular.ShapeWithHoles(irregular.build_shape(corners(item)), []),
            copies=item.get("quantity", 1),
            allowed_rotations=[(start, end, False) for start, end in ranges],
        )
    for floor in job["bin"]:
        problem.add_bin_type(irregular.build_shape(corners(floor)), copies=floor.get("count", quantities(job).total()))
    settings = irregular.OptimizeParameters()
    settings.verbosity_level = 0
    settings.time_limit = seconds
    instance = problem.build()
    result = irregular.optimize(instance, settings)

    loads: list[Table] = []
    for pattern in map(result.solution.bin, range(result.solution.number_of_different_bins())):
        placed = [
            placement(job["item"][at.item_type_id]["name"], at.bl_corner.x, at.bl_corner.y, at.angle)
            for at in pattern.items
        ]
        loads.extend(
            {"bin": job["bin"][pattern.bin_type_id]["name"], "placements": placed} for _ in range(pattern.copies)
        )
    return loads


def quantities(job: Table) -> Counter[str]:
    return Counter({item["name"]: item.get("quantity", 1) for item in job["item"]})


def solve(job: Table, seconds: float, seed: int) -> list[Table]:
    def check(known: set[str]) -> None:
        used = {key for table in [job, *job["bin"], *job["item"]] for key, value in table.items() if value}
        if others := used - COMMON_KEYS - known:
            sys.exit(f"the peer cannot state {', '.join(sorted(others))}")
        if len(job["bin"]) > 1:
            sys.exit("the peers are compared on one bin type")

    if job["bin"][0].get("length") == "open":
        check(OUTLINE_KEYS)
        return with_sparrow(job, max(1, round(seconds)), seed)
    if "tractor" in job["bin"][0]:
        check(peer_boxes.STACK_KEYS)
        return peer_boxes.stacks(job, seconds)
    if peer_boxes.are_square(job):
        check(peer_boxes.RECTANGLE_KEYS)
        return peer_boxes.rectangles(job, seconds)
    check(OUTLINE_KEYS)
    return with_packingsolver(job, seconds)


def main(job_path: str, seconds: str, solution_path: str, seed: str = "0") -> None:
    job = tomllib.loads(Path(job_path).read_text(encoding="utf-8"))
    loads = solve(job, float(seconds), int(seed))
    missing = quantities(job) - Counter(at["item"] for load in loads for at in load["placements"])
    unplaced = [{"item": name, "quantity": copies, "reason": "left out"} for name, copies in missing.items()]
    Path(solution_path).write_text(json.dumps({"format": 1, "bins": loads, "unplaced": unplaced}), encoding="utf-8")


if __name__ == "__main__":
    if len(sys.argv) not in (4, 5):
        sys.exit(__doc__)
    main(*sys.argv[1:])
