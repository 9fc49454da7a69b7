"""Reads a results folder."""

import csv
import importlib
import json
import os
import re
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np

from ._program import RmlkitError

Columns = dict[str, np.ndarray[Any, Any]]

_NEWEST_FORMAT = 2
_ARRAY_ENTRY = re.compile(r"(.+)\[\d+\]")


@dataclass(frozen=True, eq=False)
class Result:
    """A finished study.

    Attributes:
        folder: Holds all its files, ``report.html`` among them.
        verdict: ``trusted``, ``doubtful`` or ``approximate``.
        reasons: Why it is not trusted, and what to do next.
        warnings: Doubts about the problem itself, such as a poor fit.
        ess: How many independent draws these are worth.
        model_runs: What they cost.
        draws: Each parameter's draws. An array ``w`` is there as ``w[0]`` and so on, and as ``w``
            with a column for each entry.
        forecasts: Each forecast's draws, row for row with ``draws``.
        summary: All of ``summary.json``.
    """

    folder: Path
    verdict: str
    reasons: list[str]
    warnings: list[str]
    ess: float
    model_runs: int
    draws: Columns = field(repr=False)
    forecasts: Columns = field(repr=False)
    summary: dict[str, Any] = field(repr=False)

    def to_arviz(self) -> Any:
        """Opens ``posterior.nc`` in ArviZ, which must be installed."""
        file = self.folder / "posterior.nc"
        if not file.exists():
            raise RmlkitError(f"There is no {file}. Write it with: rmlkit report {self.folder}")
        return importlib.import_module("arviz").from_netcdf(str(file))


def load(folder: str | os.PathLike[str]) -> Result:
    """Reads the folder that ``rmlkit run``, ``rmlkit predict`` or ``calibrate`` wrote."""
    path = Path(folder).absolute()
    try:
        summary = json.loads((path / "summary.json").read_bytes())
    except (FileNotFoundError, NotADirectoryError):
        raise RmlkitError(
            f"There is no summary.json in {path}. Name the folder that a study wrote; "
            "if it was interrupted, 'rmlkit report' writes the best answer so far."
        ) from None
    if summary["format"] > _NEWEST_FORMAT:
        raise RmlkitError(f"A newer rmlkit wrote {path}. Upgrade this package.")
    forecasts = path / "forecasts.csv"
    return Result(
        folder=path,
        verdict=summary["verdict"],
        reasons=summary["reasons"],
        warnings=summary["warnings"],
        ess=summary["ess"] or 0.0,
        model_runs=summary["model_runs"],
        draws=_with_arrays(_read_columns(path / "draws.csv")),
        forecasts=_read_columns(forecasts) if forecasts.exists() else {},
        summary=summary,
    )


def _read_columns(file: Path) -> Columns:
    with file.open(newline="", encoding="utf-8") as text:
        header, *rows = csv.reader(text)
    columns = zip(*rows, strict=True) if rows else [()] * len(header)
    return {
        _as_written(name): _as_array(cells) for name, cells in zip(header, columns, strict=True)
    }


def _as_written(cell: str) -> str:
    """Takes off the apostrophe that keeps a spreadsheet from running a text."""
    return cell[1:] if re.match(r"'[-+=@\t\r]", cell) else cell


def _as_array(cells: tuple[str, ...]) -> np.ndarray[Any, Any]:
    is_whole = bool(cells) and all(cell.removeprefix("-").isdigit() for cell in cells)
    try:
        return np.array([cell or "nan" for cell in cells], dtype=int if is_whole else float)
    except ValueError:
        return np.array([_as_written(cell) for cell in cells])


def _with_arrays(columns: Columns) -> Columns:
    arrays: dict[str, list[np.ndarray[Any, Any]]] = {}
    for name, column in columns.items():
        if entry := _ARRAY_ENTRY.fullmatch(name):
            arrays.setdefault(entry[1], []).append(column)
    return {name: np.column_stack(entries) for name, entries in arrays.items()} | columns
