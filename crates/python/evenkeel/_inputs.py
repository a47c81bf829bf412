"""Turns Python's objects into the JSON of a job. Shapely, NumPy and pandas are known by what their objects offer."""

from __future__ import annotations

import json
import math
import numbers
import os
from collections.abc import Iterable, Mapping
from decimal import Decimal
from typing import Any

from evenkeel._errors import BadInput

# A table holds these as numbers when all of them look like numbers.
TEXT_COLUMNS = {"name", "group", "reference", "together"}
DEEPEST = 32


def to_json(value: object, name: str) -> str:
    """`value` as JSON. Messages call it `name`."""
    try:
        return json.dumps(_plain(value, "", 0), ensure_ascii=False).encode().decode()
    except ValueError as error:
        raise BadInput(f"{name}: {error}") from None


def flags(**settings: object) -> list[str]:
    """The command's flags for the settings that are given."""
    given = {name: value for name, value in settings.items() if value is not None}
    for name, value in given.items():
        if isinstance(value, Iterable) and not isinstance(value, str):
            given[name] = ",".join(map(str, value)) or "none"
    return [f"--{name}={value}" for name, value in given.items()]


def _plain(value: Any, place: str, depth: int) -> object:
    if isinstance(value, float):
        if math.isnan(value):
            raise BadInput(f"{place} is not a number (NaN); None leaves a key at its default")
        return str(float(value)) if math.isinf(value) else value
    if value is None or isinstance(value, str | int):
        return value
    if depth > DEEPEST:
        raise BadInput(f"{place[:60]} is nested too deeply")
    if isinstance(value, Mapping):
        keys = _with_outline_apart(value, place).items()
        return {str(key): _plain(inner, f"{place}.{key}" if place else key, depth + 1) for key, inner in keys}
    if isinstance(value, list | tuple | range):
        return [_plain(inner, f"{place}[{index}]", depth + 1) for index, inner in enumerate(value)]
    return _plain(_simpler(value, place), place, depth + 1)


def _simpler(value: Any, place: str) -> object:
    if hasattr(value, "columns") and hasattr(value, "isna"):
        return _records(value, place)
    if hasattr(value, "to_frame") and hasattr(value, "isna") and any(isinstance(key, str) for key in value.index):
        return _records(value.to_frame().T, place)[0]
    if hasattr(value, "tolist"):
        return _as_written(value).tolist()
    if hasattr(value, "__geo_interface__"):
        if value.__geo_interface__["type"] == "Point":
            return value.__geo_interface__["coordinates"][:2]
        outline, *holes = _rings(value, place)
        if holes:
            raise BadInput(f"{place} has holes, which only an outline may have")
        return outline
    if isinstance(value, numbers.Real | Decimal):
        return float(value)
    if isinstance(value, os.PathLike):
        return os.fsdecode(value)
    raise BadInput(f"{place} is a {type(value).__name__}, which a job cannot hold")


def _as_written(array: Any) -> Any:
    """Reads each narrow float as its shortest decimal: in single precision, 1.2 is 1.20000005."""
    dtype = getattr(array, "dtype", None)
    if dtype is None or dtype.kind != "f" or dtype.itemsize >= 8:
        return array
    if hasattr(array, "isna"):
        array = array.to_numpy(f"f{dtype.itemsize}", na_value=math.nan)
    return array.astype(str).astype(float)


def _with_outline_apart(table: Mapping[str, Any], place: str) -> Mapping[str, Any]:
    """A polygon's own holes go under `holes`, before any that are given there."""
    if not hasattr(table.get("outline"), "__geo_interface__"):
        return table
    outline, *holes = _rings(table["outline"], f"{place}.outline")
    if table.get("holes") is not None:
        holes.extend(table["holes"])
    return {**table, "outline": outline, "holes": holes or None}


def _rings(shape: Any, place: str) -> list[Any]:
    geometry = shape.__geo_interface__
    kind, parts = geometry["type"], geometry.get("coordinates", ())
    if kind == "MultiPolygon" and len(parts) == 1:
        kind, parts = "Polygon", parts[0]
    elif kind in ("LinearRing", "LineString") and parts and parts[0] == parts[-1]:
        kind, parts = "Polygon", [parts]
    if kind != "Polygon" or not parts:
        raise BadInput(f"{place} must be one polygon, but is {'a' if parts else 'an empty'} {kind}")
    return [[point[:2] for point in ring] for ring in parts]


def _records(frame: Any, place: str) -> list[dict[str, object]]:
    """A table's rows. An empty cell leaves its key at the default."""
    if frame.index.name == "name" and "name" not in frame.columns:
        frame = frame.reset_index()
    keys = [str(column) for column in frame.columns]
    if "outline" not in keys:
        keys = ["outline" if key == "geometry" else key for key in keys]
    if len(set(keys)) < len(keys):
        raise BadInput(f"{place} has two columns named {max(keys, key=keys.count)!r}")
    columns = [_as_written(column) for _, column in frame.items()]
    rows = zip(zip(*columns, strict=True), frame.isna().itertuples(index=False, name=None), strict=True)
    return [
        {key: _cell(key, cell) for key, cell, is_empty in zip(keys, row, gaps, strict=True) if not is_empty}
        for row, gaps in rows
    ]


def _cell(key: str, cell: object) -> object:
    return str(cell).removesuffix(".0") if key in TEXT_COLUMNS and isinstance(cell, numbers.Real) else cell
