#!/usr/bin/env python3
"""Scores the default method on the three aquifers against their true posteriors.

Needs NumPy and SciPy. Exits with 1 if a figure is beyond its limit.
"""

import argparse
import csv
import json
import os
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

import numpy as np
from model import simulate
from numpy.typing import NDArray

HERE = Path(__file__).resolve().parent
Array = NDArray[np.float64]

# The largest forecast CDF error and parameter shift, as means over ten seeds.
LIMITS = {
    ("zones", 300): (0.14, 0.19),
    ("zones", 1000): (0.075, 0.15),
    ("cells", 300): (0.15, 0.30),
    ("cells", 1000): (0.11, 0.20),
    ("field", 300): (0.17, 0.30),
    ("field", 1000): (0.09, 0.17),
}
SPREAD_LIMITS = (0.9, 1.1)
LARGEST_CHI_SQUARE = 72
# A normal distribution's 15% and 85% quantiles are this many sds apart.
SDS_IN_70_PERCENT = 2.073


def read_columns(path: Path) -> dict[str, Array]:
    with path.open(newline="", encoding="utf-8") as file:
        names, *rows = csv.reader(file)
    return dict(zip(names, np.array(rows, dtype=float).T, strict=True))


def cdf_error(draws: Array, quantiles: dict[str, float]) -> float:
    return max(abs(float(np.mean(draws <= x)) - float(level)) for level, x in quantiles.items())


def score(name: str, results: Path) -> list[float]:
    """Returns the forecast CDF error, the shift, the spread, the median χ² and the draws."""
    truth: dict[str, Any] = json.loads((HERE / f"{name}.reference.json").read_text())
    columns, forecasts = (read_columns(results / file) for file in ("draws.csv", "forecasts.csv"))
    draws = np.array([columns[parameter] for parameter in truth["parameters"]]).T
    low, median, high = (
        np.log([parameter["quantiles"][level] for parameter in truth["parameters"].values()])
        for level in ("0.15", "0.5", "0.85")
    )
    standard = (np.log(draws) - median) / ((high - low) / SDS_IN_70_PERCENT)
    with (HERE / f"{name}.csv").open(newline="", encoding="utf-8") as file:
        data = [(row["value"], row["sd"]) for row in csv.DictReader(file) if row["value"]]
    values, sds = np.array(data, dtype=float).T
    outputs = np.array([simulate(list(x[:-3]), *x[-3:])[: len(values)] for x in draws])
    errors = [cdf_error(forecasts[key], f["quantiles"]) for key, f in truth["forecasts"].items()]
    return [
        float(np.mean(errors)),
        float(np.sqrt(np.mean(standard.mean(axis=0) ** 2))),
        float(np.exp(np.mean(np.log(standard.std(axis=0, ddof=1))))),
        float(np.median((((outputs - values) / sds) ** 2).sum(axis=1))),
        len(draws),
    ]


def study(name: str, budget: int, seed: int) -> list[float]:
    program = os.environ.get("RMLKIT", str(HERE.parents[1] / "rmlkit"))
    settings = ["--set", f"sampler.max_runs={budget}", "--set", f"sampler.seed={seed}"]
    with tempfile.TemporaryDirectory() as folder:
        subprocess.run(
            [program, "run", str(HERE / f"{name}.yaml"), "--out", folder, "--quiet", "--jobs", "1"]
            + settings,
            check=True,
            stdout=subprocess.DEVNULL,
            env={**os.environ, "OMP_NUM_THREADS": "1"},
        )
        return score(name, Path(folder))


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--problem", choices=sorted({name for name, _ in LIMITS}))
    parser.add_argument("--max-runs", type=int, choices=sorted({budget for _, budget in LIMITS}))
    parser.add_argument("--seeds", type=int, default=10)
    options = parser.parse_args()
    print("| Problem | Runs | Forecast CDF error | Shift | Spread | Median χ² | Draws | |")
    print("|---" * 8 + "|")
    all_met = True
    for (name, budget), (largest_error, largest_shift) in LIMITS.items():
        if options.problem not in (None, name) or options.max_runs not in (None, budget):
            continue
        scores = [study(name, budget, seed) for seed in range(1, options.seeds + 1)]
        error, shift, spread, chi_square, draws = np.mean(scores, axis=0)
        met = (
            error <= largest_error
            and shift <= largest_shift
            and SPREAD_LIMITS[0] <= spread <= SPREAD_LIMITS[1]
            and chi_square <= LARGEST_CHI_SQUARE
        )
        all_met = all_met and met
        print(
            f"| `{name}` | {budget} | {error:.3f} | {shift:.2f} | {spread:.2f} | {chi_square:.0f}"
            f" | {draws:.0f} | {'' if met else 'MISSED'} |",
            flush=True,
        )
    return 0 if all_met else 1


if __name__ == "__main__":
    sys.exit(main())
