"""Shapely, NumPy and pandas give the plans that plain lists give, and none of them is needed."""

import math
import subprocess
import sys
from typing import Any

import evenkeel
import numpy
import pandas
import pytest
import shapely

Job = dict[str, Any]
SQUARE = [[0, 0], [1.9, 0], [1.9, 1.9], [0, 1.9]]
HOLE = [[0.2, 0.2], [1.7, 0.2], [1.7, 1.7], [0.2, 1.7]]
CORNER = [[0, 0], [0.05, 0], [0.05, 0.05], [0, 0.05]]


def constructed(items: object, **keys: object) -> evenkeel.Plan:
    return evenkeel.pack({"bin": [{"length": 2.1, "width": 2, **keys}], "item": items}, mode="construct")


@pytest.mark.parametrize(
    "frame",
    [
        {"outline": shapely.Polygon(SQUARE, [HOLE])},
        {"outline": shapely.force_3d(shapely.MultiPolygon([shapely.Polygon(SQUARE, [HOLE])]))},
        {"outline": shapely.Polygon(SQUARE).exterior, "holes": [shapely.Polygon(HOLE)]},
        {"outline": numpy.array(SQUARE), "holes": numpy.array([HOLE]), "quantity": numpy.int64(1)},
    ],
)
def test_outlines_keep_their_holes(frame: Job) -> None:
    drum = {"name": "drum", "diameter": 1.2}
    plain = constructed([{"name": "frame", "outline": SQUARE, "holes": [HOLE]}, drum], keep_out=[CORNER], target=[1, 1])
    rich = constructed(
        [{"name": "frame", **frame}, drum], keep_out=[shapely.Polygon(CORNER)], target=shapely.Point(1, 1)
    )
    assert rich == plain and len(plain.bins) == 1


@pytest.mark.parametrize(
    "outline", [shapely.Polygon(), shapely.LineString(SQUARE), shapely.box(0, 0, 1, 1) | shapely.box(2, 0, 3, 1)]
)
def test_what_is_not_one_polygon_is_refused(outline: object) -> None:
    with pytest.raises(evenkeel.BadInput, match=r"item\[0\].outline must be one polygon"):
        constructed([{"name": "part", "outline": outline}])


def test_a_table_may_have_gaps_numbers_for_names_and_shapes() -> None:
    plain: list[Job] = [
        {"name": "101", "length": 1.2, "width": 0.8, "quantity": 3, "rotations": [0, 90], "reference": "17"},
        {"name": "102", "diameter": 0.6, "quantity": 2},
        {"name": "103", "outline": CORNER},
    ]
    table = pandas.DataFrame(plain).drop(columns="outline").assign(name=[101, 102, 103], reference=[17, None, None])
    table["geometry"] = [None, None, shapely.Polygon(CORNER)]
    expected = constructed(plain)
    for variant in (table, table.set_index("name"), table.convert_dtypes(), [row for _, row in table.iterrows()]):
        assert constructed(variant) == expected
    assert pandas.DataFrame(expected.rows())["item"].value_counts().to_dict() == {"101": 3, "102": 2, "103": 1}
    with pytest.raises(evenkeel.BadInput, match="two columns named 'length'"):
        constructed(table.rename(columns={"width": "length"}))


@pytest.mark.parametrize("precision", ["float32", "Float32", "float16"])
def test_numbers_of_low_precision_are_read_as_they_were_written(precision: str) -> None:
    pallets: list[Job] = [
        {"name": "pallet", "length": 1.2, "width": 0.8, "quantity": 9},
        {"name": "tin", "diameter": 0.1},
    ]
    table = pandas.DataFrame(pallets).astype(dict.fromkeys(("length", "width", "diameter"), precision))
    narrow = numpy.dtype(precision.lower()).type
    van = {"length": narrow(3.7), "width": narrow(2.4), "target": numpy.array([1.3, 1.1], narrow)}
    plain = evenkeel.pack({"bin": [{"length": 3.7, "width": 2.4, "target": [1.3, 1.1]}], "item": pallets}, iterations=5)
    assert evenkeel.pack({"bin": van, "item": table}, iterations=5) == plain


def test_an_infinite_distance_keeps_groups_in_separate_bins(job: Job) -> None:
    job["item"] = [{"name": group, "group": group, "diameter": 0.5, "weight": 9} for group in ("food", "poison")]
    job["separate"] = [{"groups": ("food", "poison"), "distance": math.inf}]
    assert len(evenkeel.pack(job, mode="construct").bins) == 2


def test_none_of_them_is_imported(job: Job) -> None:
    program = f"import sys, evenkeel; evenkeel.pack({job}, iterations=1); print(*sys.modules)"
    modules = set(subprocess.check_output([sys.executable, "-c", program], text=True).split())
    assert "evenkeel" in modules and not modules & {"numpy", "pandas", "shapely"}
