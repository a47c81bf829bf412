"""`pack`, `check` and `draw`, and what they give."""

import doctest
import json
import pickle
import re
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

import evenkeel
import pytest

Job = dict[str, Any]
ROOT = Path(__file__).parents[3]


def test_the_installed_package_is_under_test_and_its_examples_run() -> None:
    assert ROOT / "crates" not in Path(evenkeel.__file__).parents
    assert Path(evenkeel.__file__).with_name("py.typed").exists()
    assert tuple(doctest.testmod(evenkeel)) == (0, 4)
    examples = re.findall(r"```python\n(.*?)```", (ROOT / "docs/python.md").read_text(), re.DOTALL)
    exec("\n".join(examples), {})  # noqa: S102
    assert Path("out/pallets/report.html").exists()


def test_a_plan_gives_objects_rows_and_json_that_agree(job: Job) -> None:
    plan = evenkeel.pack(job, iterations=50, seed=4, rule="bl4")
    assert [plan.to_dict()[key] for key in ("rule", "mode", "seed")] == ["bl4", "search", 4]
    assert (len(plan.bins), plan.unplaced, sum(load.weight for load in plan.bins)) == (3, (), 900)
    first, row, stored = plan.bins[0].placements[0], plan.rows()[0], plan.to_dict()["bins"][0]["placements"][0]
    assert (first.x, first.y) == (row["x"], row["y"]) == (stored["x"], stored["y"])
    assert first.bounds == pytest.approx((first.x, first.y, first.x + 1.9, first.y + 0.9))
    assert (row["cg_x"], row["x_to"], row["y_from"]) == pytest.approx((first.x + 0.95, first.x + 1.9, first.y))
    assert (row["bin_type"], row["tier"], row["reference"], row["weight"]) == ("van", 1, "SO-1", 100)
    assert len(plan.rows()) == len(plan.to_csv().splitlines()) - 1 == 9
    assert repr(plan) == "<Plan 'job': bins=3, placed=9, unplaced=0>"
    assert ElementTree.fromstring(plan._repr_svg_()).tag.endswith("svg")
    assert plan == evenkeel.pack(job, iterations=50, seed=4, rule="bl4", threads=1)
    assert not list(Path().iterdir())


def test_a_plan_survives_pickling(job: Job) -> None:
    plan = evenkeel.pack(job, mode="balance")
    copy = pickle.loads(pickle.dumps(plan))
    assert (copy, copy.to_json(), copy._repr_svg_()) == (plan, plan.to_json(), plan._repr_svg_())


def test_what_fits_nowhere_is_listed(job: Job) -> None:
    job["item"].append({"name": "mast", "length": 9, "width": 0.2, "weight": 80})
    (left,) = evenkeel.pack(job, mode="construct").unplaced
    assert (left.item, left.quantity) == ("mast", 1) and "9 m" in left.reason


def test_check_takes_a_plan_in_every_form(job: Job) -> None:
    plan = evenkeel.pack(job, mode="construct")
    assert plan.write("plan", files=["solution"]) == [Path("plan/solution.json")]
    forms: list[Any] = [plan, plan.to_dict(), plan.to_json(), "plan/solution.json", Path("plan/solution.json")]
    for form in forms:
        verdict = evenkeel.check(job, form)
        assert verdict and verdict.faults == ()
    assert any((it.bin, it.most, it.actual, it.holds) == (1, 900, 400, True) for it in verdict.readings)
    assert json.loads(verdict.to_json())["readings"] == verdict.rows()


def test_an_illegal_plan_is_judged_and_drawn_as_such(job: Job) -> None:
    plan = evenkeel.pack(job, mode="construct")
    edited = plan.to_dict()
    edited["bins"][0]["placements"][1] = edited["bins"][0]["placements"][0]
    verdict = evenkeel.check(job, edited)
    assert not verdict and "overlap" in verdict.faults[0]
    drawing = evenkeel.draw(job, edited)
    assert len(drawing.bins) == 3 and "overlap" in drawing.bins[0]._repr_svg_()
    assert evenkeel.draw(job, plan) == plan._repr_svg_() != evenkeel.draw(job, plan, theme="dark")
    assert "cells of" in evenkeel.draw(job, plan, overlays=["cells", "order"]).bins[0]


def test_an_earlier_plan_is_kept_when_the_job_grows(job: Job) -> None:
    earlier = {"bins": [{"placements": [{"item": "crate", "x": 0.03, "y": 0.07}]}]}
    with pytest.warns(evenkeel.Note, match="lacks 8 items"):
        plan = evenkeel.pack(job, start=earlier, mode="construct")
    assert (0.03, 0.07) in [(it.x, it.y) for it in plan.bins[0].placements] and len(plan.rows()) == 9


def test_a_faulty_plan_of_the_same_job_is_no_start(job: Job) -> None:
    edited = evenkeel.pack(job, mode="construct").to_dict()
    edited["bins"][0]["placements"][0]["x"] = -1
    with pytest.raises(evenkeel.BadInput, match="not legal for the job"):
        evenkeel.pack(job, start=edited)


def test_a_cargo_list_needs_only_a_preset_and_its_notes_are_warnings() -> None:
    Path("list.csv").write_text("Name,Length (mm),Width (mm),Weight (kg),Quantity\nPump,1200,800,500,3\n")
    with pytest.warns(evenkeel.Note, match="list.csv"):
        plan = evenkeel.pack("list.csv", bin="curtainsider", mode="construct")
    assert [load.weight for load in plan.bins] == [1500]


@pytest.mark.parametrize(
    ("change", "settings", "message"),
    [
        ({"lenght": 2}, {}, r"job: item\[0\].*lenght.*length"),
        ({"quantity": -1}, {}, r"item\[0\]"),
        ({"weight": float("nan")}, {}, r"item\[0\].weight is not a number"),
        ({"weight": object()}, {}, r"item\[0\].weight is a object"),
        ({"name": "\ud800"}, {}, "surrogate"),
        ({}, {"time": -1}, "--time.*above 0"),
        ({}, {"time": 1, "iterations": 1}, "cannot be used with"),
        ({}, {"mode": "serch"}, "construct, balance, search"),
        ({}, {"rule": "absent"}, 'unknown rule "absent"'),
        ({}, {"start": "absent.json"}, "absent.json"),
    ],
)
def test_bad_input_is_named(job: Job, change: Job, settings: Job, message: str) -> None:
    job["item"][0].update(change)
    with pytest.raises(evenkeel.BadInput, match=f"(?s){message}"):
        evenkeel.pack(job, **settings)


def test_a_failed_write_raises(job: Job) -> None:
    Path("plan/report.html").mkdir(parents=True)
    with pytest.raises(evenkeel.Failed, match="report.html"):
        evenkeel.pack(job, mode="construct").write("plan")
