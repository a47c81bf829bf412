"""Invented jobs. The tests run on an installed wheel, each in a folder of its own."""

from pathlib import Path
from typing import Any

import pytest


@pytest.fixture(autouse=True)
def own_folder(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("XDG_DATA_HOME", str(tmp_path))
    monkeypatch.delenv("EVENKEEL_PLUGIN_PATH", raising=False)


@pytest.fixture
def job() -> dict[str, Any]:
    """Nine crates, four to a van."""
    return {
        "units": {"length": "m", "weight": "kg"},
        "bin": [{"name": "van", "length": 4, "width": 2, "max_weight": 900}],
        "item": [{"name": "crate", "length": 1.9, "width": 0.9, "weight": 100, "quantity": 9, "reference": "SO-1"}],
    }


@pytest.fixture
def endless() -> dict[str, Any]:
    """Each wedge needs a van of its own, which the lower bound does not show: the search never ends early."""
    wedge = {"name": "wedge", "outline": [[0, 0], [4, 0], [0, 1.9]], "quantity": 3}
    return {"bin": [{"length": 4, "width": 2}], "item": [wedge, {"name": "tin", "diameter": 0.3, "quantity": 5}]}
