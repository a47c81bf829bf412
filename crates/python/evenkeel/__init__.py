"""A load planner for irregular cargo: the fewest bins, each with its centre of gravity on target.

>>> import evenkeel
>>> pallets = {"name": "pallet", "length": 1.2, "width": 0.8, "quantity": 9}
>>> plan = evenkeel.pack({"bin": [{"length": 6, "width": 2.4}], "item": [pallets]}, time=1)
>>> len(plan.bins[0].placements)
9
"""

from evenkeel._commands import check, draw, pack
from evenkeel._errors import BadInput, Error, Failed, Note
from evenkeel._native import VERSION as __version__
from evenkeel._plan import Bin, Interrupted, Placement, Plan, Unplaced
from evenkeel._results import Drawing, Progress, Reading, Verdict

__all__ = [
    "BadInput",
    "Bin",
    "Drawing",
    "Error",
    "Failed",
    "Interrupted",
    "Note",
    "Placement",
    "Plan",
    "Progress",
    "Reading",
    "Unplaced",
    "Verdict",
    "__version__",
    "check",
    "draw",
    "pack",
]
