"""A confined aquifer of 24 x 12 cells beside a river: steady at first, then a year of pumping.

It speaks the worker protocol. T is one transmissivity for each cell, row by row, or one for each
of 12 zones. The outputs follow the rows of the data files.
"""

import json
import sys

import numpy as np
from numpy.typing import NDArray
from scipy.linalg import cho_solve_banded, cholesky_banded  # type: ignore[import-untyped]

ROWS, COLUMNS, CELL_AREA, RIVER_CONDUCTANCE = 24, 12, 250.0**2, 200.0
PUMPED, MEASURED, FORECAST = (
    [101, 210],
    [26, 44, 87, 116, 146, 188, 219, 260],
    [2, 100, 165, 209, 279],
)
RIVER = np.arange(COLUMNS - 1, ROWS * COLUMNS, COLUMNS)


def conductances(transmissivity: NDArray[np.float64]) -> NDArray[np.float64]:
    """The steady flow matrix, as its lower bands."""
    bands = np.zeros((COLUMNS + 1, ROWS * COLUMNS))
    for offset in (1, COLUMNS):
        link = 2 / (1 / transmissivity[:-offset] + 1 / transmissivity[offset:])
        if offset == 1:
            link[RIVER[:-1]] = 0
        bands[offset, :-offset] = -link
        bands[0, :-offset] += link
        bands[0, offset:] += link
    bands[0, RIVER] += RIVER_CONDUCTANCE
    return bands


def simulate(T: list[float], recharge: float, storage: float, pumping: float) -> list[float]:
    cells = np.asarray(T, float)
    if len(cells) == 12:
        cells = np.kron(cells.reshape(4, 3), np.ones((6, 4))).ravel()
    bands, capacity = conductances(cells), storage * CELL_AREA / 30
    inflow = np.full(len(cells), recharge * CELL_AREA)
    head = cho_solve_banded((cholesky_banded(bands, lower=True), True), inflow)
    bands[0] += capacity
    factor, outputs = (cholesky_banded(bands, lower=True), True), []
    for month in range(13):
        if month:
            source = inflow + capacity * head
            source[PUMPED] -= pumping * (2 if month > 6 else 1)
            head = cho_solve_banded(factor, source)
        if month in (0, 2, 4, 6, 12):
            outputs += [
                *head[FORECAST if month == 12 else MEASURED],
                RIVER_CONDUCTANCE * head[RIVER].sum(),
            ]
    return [float(value) for value in outputs]


if __name__ == "__main__":
    for line in sys.stdin:
        print(json.dumps({"values": simulate(**json.loads(line)["parameters"])}), flush=True)
