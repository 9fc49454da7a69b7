"""Writes Python's values as a problem file."""

import csv
import datetime
import json
import math
import os
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

import numpy as np

_PARAMETER_KEYS = ("size", "field", "tied", "periodic", "start", "to_model")
_ERROR_SIZES = ("sd", "variance", "relative_sd")
_FILE_SETTINGS = (*_ERROR_SIZES, "errors", "correlation", "covariance", "missing")
_PATH_KEYS = ("file", "covariance")


def parameter_items(priors: Mapping[str, Any], taken: Iterable[str]) -> list[dict[str, Any]]:
    """A parameter's own keys may stand among its prior's. ``taken`` must reach the model."""
    items = []
    for name, given in priors.items():
        if not isinstance(given, Mapping):
            raise TypeError(
                f"The prior of {name!r} is {given!r}. "
                "Give a mapping such as {'type': 'normal', 'mean': 0, 'sd': 1}."
            )
        own = {key: value for key, value in given.items() if key in (*_PARAMETER_KEYS, "prior")}
        prior = {key: value for key, value in given.items() if key not in own}
        item = {"name": name, **({"prior": prior} if prior else {}), **own}
        items.append({"to_model": True, **item} if name in taken else item)
    return items


def listed(observations: Any) -> list[Any]:
    """Takes rows, columns, a data frame, a file's name or its settings, or a list of these."""
    is_one = isinstance(observations, (Mapping, str, os.PathLike)) or _is_frame(observations)
    return [
        {str(name): list(given[name]) for name in given.columns} if _is_frame(given) else given
        for given in ([observations] if is_one else observations)
    ]


def integer_columns(observations: list[Any]) -> set[str]:
    """The program holds all numbers as floats, so only the caller's own values show the type."""
    integers: dict[str, bool] = {}
    for given in observations:
        if isinstance(given, Mapping) and "file" not in given:
            for name, cells in given.items():
                integers[name] = integers.get(name, True) and np.asarray(cells).dtype.kind in "iu"
    return {name for name, is_integer in integers.items() if is_integer}


def observation_items(observations: list[Any], errors: Any, folder: Path) -> list[dict[str, Any]]:
    items = [
        _observation_item(given, folder / f"data-{number}.csv")
        for number, given in enumerate(observations, start=1)
    ]
    return items if errors is None else [{"errors": errors, **item} for item in items]


def _is_frame(value: Any) -> bool:
    return hasattr(value, "columns") and hasattr(value, "to_dict")


def _observation_item(given: Any, table: Path) -> dict[str, Any]:
    if isinstance(given, (str, os.PathLike)):
        return {"file": given}
    if not isinstance(given, Mapping):
        raise TypeError(
            f"An observation is {given!r}. Give a mapping such as {{'value': 1.2, 'sd': 0.1}}."
        )
    if "file" in given or np.ndim(given.get("value", 0)) == 0:
        return {key: value for key, value in given.items() if not _is_missing(value)}
    return _write_table(given, table)


def _write_table(given: Mapping[str, Any], table: Path) -> dict[str, Any]:
    count = len(given["value"])
    item: dict[str, Any] = {"file": table}
    columns = {}
    for key, cells in given.items():
        if key in _FILE_SETTINGS and not (key in _ERROR_SIZES and np.ndim(cells) > 0):
            item[key] = cells
            continue
        columns[key] = [cells] * count if np.ndim(cells) == 0 else list(cells)
        if len(columns[key]) != count:
            raise ValueError(
                f"The column {key!r} has {len(cells)} cells, but 'value' has {count}. "
                "Give one for each observation, or a single one for all."
            )
        if key in _ERROR_SIZES:
            item[key] = key
    with table.open("w", newline="", encoding="utf-8") as file:
        writer = csv.writer(file, quoting=csv.QUOTE_NONNUMERIC)
        writer.writerow(columns)
        for row in zip(*columns.values(), strict=True):
            writer.writerow("" if _is_missing(cell) else _plain(cell) for cell in row)
    return {**item, "decimal": "point"}


def _is_missing(value: Any) -> bool:
    return value is None or (isinstance(value, (float, np.floating)) and math.isnan(value))


def _plain(value: Any) -> Any:
    """Returns what JSON can hold. Files are named from the working folder, as Python does."""
    if isinstance(value, Mapping):
        return {
            key: os.path.abspath(inner) if key in _PATH_KEYS and _is_path(inner) else _plain(inner)
            for key, inner in value.items()
        }
    if isinstance(value, np.ndarray) and value.ndim == 0:
        return _plain(value[()])
    if isinstance(value, (list, tuple, range, np.ndarray)):
        return [_plain(inner) for inner in value]
    if isinstance(value, np.datetime64):
        return str(value.astype("datetime64[ms]"))
    if isinstance(value, datetime.date):
        return value.isoformat()
    return value.item() if isinstance(value, np.generic) else value


def _is_path(value: Any) -> bool:
    return isinstance(value, (str, os.PathLike))


def write_problem(problem: Mapping[str, Any], file: Path) -> None:
    given = {key: value for key, value in problem.items() if value is not None}
    file.write_text(json.dumps(_plain(given), indent=1), encoding="utf-8")
