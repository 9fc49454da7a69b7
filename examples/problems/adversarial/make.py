#!/usr/bin/env python3
"""Writes the problems of this folder, with their data and true posteriors: make.py [NAME]..."""

import json
import sys
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import permutations, product
from pathlib import Path

import numpy as np
from truth import Array, Model, Posterior, cauchy, lognormal, loguniform, normal, uniform


@dataclass(frozen=True)
class Problem:
    name: str
    about: str
    model: Model
    formula: str | list[str]
    sd: float
    signal: Array
    """The data before noise is added."""
    columns: dict[str, Array] = field(default_factory=dict)
    peaks: Sequence[Sequence[float]] = ()
    exchangeable: Sequence[str] = ()
    """Parameters whose every order is a mode."""
    points: int = 2**17

    def write(self, folder: Path) -> None:
        noise = np.random.default_rng(list(self.name.encode())).standard_normal(len(self.signal))
        data = np.round(self.signal + self.sd * noise, 6)
        table = np.column_stack([*self.columns.values(), data])
        header = ",".join([*self.columns, "value"])
        np.savetxt(folder / f"{self.name}.csv", table, "%.10g", ",", header=header, comments="")
        priors = {name: prior.text for name, prior in self.model.nonlinear.items()}
        priors |= {name: normal(*moments).text for name, moments in self.model.linear.items()}
        lines = [f"# {self.about}", "parameters:"]
        lines += [f"  - {{name: {name}, prior: {prior}}}" for name, prior in priors.items()]
        lines += [f"observations: {{file: {self.name}.csv, sd: {self.sd}}}", "model:"]
        lines += ["  type: formula"]
        if isinstance(self.formula, str):
            lines += [f"  expression: {self.formula}"]
        else:
            lines += ["  expressions:", *[f"    - {each}" for each in self.formula]]
        (folder / f"{self.name}.yaml").write_text("\n".join(lines) + "\n")
        reference = Posterior(self.model, data, self.sd).reference(self.peaks, self.points)
        if self.exchangeable:
            reference["exchangeable"] = self.exchangeable
        (folder / f"{self.name}.reference.json").write_text(json.dumps(reference) + "\n")
        print(self.name, reference["method"], flush=True)


def grid(first: float, last: float, count: int) -> Array:
    return np.round(np.linspace(first, last, count), 6)


def bell(offset: Array) -> Array:
    return np.exp(-(offset**2) / 2)


def swapped_roles() -> Iterator[Problem]:
    x = grid(0, 12, 49)
    centres = [1.5, 4.2, 7.5, 10.4]
    yield Problem(
        "four-peaks",
        "Four peaks with the same priors: 24 modes.",
        Model(
            {f"m{i}": uniform(0, 12) for i in range(4)},
            {f"a{i}": (1, 0.7) for i in range(4)},
            lambda *m: [0, *[bell(2 * (x - each)) for each in m]],
        ),
        " + ".join(f"a{i}*exp(-2*(x-m{i})^2)" for i in range(4)),
        0.05,
        np.array([1.6, 0.5, 1, 0.8]) @ bell(2 * (x - np.array(centres)[:, None])),
        {"x": x},
        list(permutations(centres)),
        ["m0", "m1", "m2", "m3"],
    )
    yield Problem(
        "unrelated-names",
        "Three lines that can swap roles, though neither names nor order say how: 6 modes.",
        Model(
            {name: uniform(0, 12) for name in ("red", "green", "blue")},
            {"base": (0, 1), "tall": (1, 1), "wide": (1, 1), "deep": (1, 1)},
            lambda r, g, b: [0, 1, *[1 / (1 + 9 * (x - each) ** 2) for each in (g, r, b)]],
        ),
        "base + tall/(1+9*(x-green)^2) + wide/(1+9*(x-red)^2) + deep/(1+9*(x-blue)^2)",
        0.05,
        np.array([2, 0.6, 1.1]) @ (1 / (1 + 9 * (x - np.array([[2.0], [3.3], [9]])) ** 2)),
        {"x": x},
        list(permutations([2, 3.3, 9])),
        ["red", "green", "blue"],
    )
    t = np.round(np.geomspace(0.01, 60, 40), 6)
    yield Problem(
        "unlike-decays",
        "Three decays whose priors differ a little: 6 modes of unequal mass.",
        Model(
            {"k1": lognormal(1, 2), "k2": lognormal(0.5, 1.7), "k3": lognormal(0.3, 2.2)},
            {"a1": (1, 1), "a2": (1.2, 0.8), "a3": (0.8, 1)},
            lambda *k: [0, *[np.exp(-each * t) for each in k]],
        ),
        "a1*exp(-k1*t) + a2*exp(-k2*t) + a3*exp(-k3*t)",
        0.01,
        np.exp(-8 * t) + 1.5 * np.exp(-0.7 * t) + 0.7 * np.exp(-0.05 * t),
        {"t": t},
        list(permutations([8, 0.7, 0.05])),
    )


def needles() -> Iterator[Problem]:
    t = grid(0, 19.5, 40)
    yield Problem(
        "aliased-tone",
        "A tone sampled too slowly: five aliases with small basins, among many poor modes.",
        Model(
            {"f": loguniform(0.2, 5)},
            {"a": (0, 2), "b": (0, 2)},
            lambda f: [0, np.sin(2 * np.pi * f * t), np.cos(2 * np.pi * f * t)],
        ),
        "a*sin(2*pi*f*t) + b*cos(2*pi*f*t)",
        0.5,
        np.sin(2 * np.pi * 0.63 * t + 1),
        {"t": t},
        [[f] for f in (0.63, 1.37, 2.63, 3.37, 4.63)],
    )
    x = grid(0, 199, 200)
    line = Model(
        {"centre": uniform(0, 200), "height": loguniform(1e-4, 100)},
        {"base": (0, 5)},
        lambda centre, height: [height * bell(x - centre), 1],
    )
    formula = "base + height*exp(-0.5*(x-centre)^2)"
    yield Problem(
        "faint-line",
        "A line so faint that 'no line' keeps part of the mass, and fits well enough.",
        line,
        formula,
        1,
        3.4 * bell(x - 161),
        {"x": x},
        [[161, 3.4]],
    )
    yield Problem(
        "one-of-two-lines",
        "One line is fitted to data that hold two: two needles, and no symmetry to link them.",
        line,
        formula,
        1,
        4 * bell(x - 23) + 4.6 * bell(x - 148),
        {"x": x},
        [[23, 4], [148, 4]],
    )
    for size in (6, 44):
        yield small_basin(size)


def small_basin(size: int) -> Problem:
    """The first row has two roots; the second favours the one that few solves reach."""
    rows = np.eye(size + 2)
    return Problem(
        f"small-basin-{size + 1}",
        "Much of the mass lies in a basin that holds a twentieth of the prior.",
        Model(
            {"u": normal(0, 1)},
            {f"w{i}": (0, 1) for i in range(size)},
            lambda u: [
                rows[0] * u * (u - 3.3) + rows[1] * 0.1 * (u - 3.3) + rows[2:].sum(0) * 0.1 * u,
                *rows[2:],
            ],
        ),
        ["u*(u-3.3)", "0.1*(u-3.3)", *[f"w{i} + 0.1*u" for i in range(size)]],
        0.1,
        np.concatenate([[0, 0], np.full(size, 0.165)]),
        peaks=[[0], [3.3]],
        points=2**15,
    )


def few_coupled_modes() -> Iterator[Problem]:
    yield Problem(
        "eight-signs",
        "Three squares of mixed parameters: 8 modes with unequal basins and masses.",
        Model(
            {"a": normal(0.4, 1), "b": normal(-0.3, 1), "c": normal(0.2, 1)},
            {},
            lambda a, b, c: [np.hstack([a + b / 2, b + c / 2, c + a / 2]) ** 2],
        ),
        ["(a + b/2)^2", "(b + c/2)^2", "(c + a/2)^2"],
        0.03,
        np.ones(3),
        peaks=[
            list(np.linalg.solve(np.eye(3) + np.roll(np.eye(3), 1, axis=1) / 2, signs))
            for signs in product([-1.0, 1.0], repeat=3)
        ],
    )


def funnel(name: str, about: str, size: int, least: float, spread: float) -> Problem:
    effects = np.random.default_rng(size).standard_normal(size)
    return Problem(
        name,
        about,
        Model(
            {"tau": loguniform(least, 10)},
            {"mu": (0, 5)} | {f"e{i}": (0, 1) for i in range(size)},
            lambda tau: [0, 1, *[tau * row for row in np.eye(size)]],
        ),
        [f"mu + tau*e{i}" for i in range(size)],
        1,
        1 + spread * effects,
        points=2**13,
    )


def funnels() -> Iterator[Problem]:
    yield funnel("groups-24", "A funnel of 24 groups, with mass at both ends.", 24, 1e-6, 1)
    yield funnel("groups-50", "A funnel of 50 groups, with mass at both ends.", 50, 1e-6, 0.8)
    yield funnel("groups-60", "A funnel whose wide end few starts lie in.", 60, 1e-14, 1.3)
    cells = list(product(range(6), range(7)))
    by_row = [np.array([row == i for row, _ in cells]) for i in range(6)]
    by_column = [np.array([column == j for _, column in cells]) for j in range(7)]
    yield Problem(
        "two-spreads",
        "Crossed effects of rows and columns, each with an unknown spread: two funnels.",
        Model(
            {"s": loguniform(1e-5, 10), "t": loguniform(1e-5, 10)},
            {f"r{i}": (0, 1) for i in range(6)} | {f"c{j}": (0, 1) for j in range(7)},
            lambda s, t: [0, *[s * each for each in by_row], *[t * each for each in by_column]],
        ),
        [f"s*r{i} + t*c{j}" for i, j in cells],
        1,
        np.array([0.5 * (i - 2.5) + 0.6 * (-1) ** j for i, j in cells]),
        points=2**15,
    )


def without_slopes() -> Iterator[Problem]:
    t = grid(0, 20, 81)
    yield Problem(
        "two-steps",
        "Two steps at unknown times, which have no slope and can swap roles.",
        Model(
            {"t1": uniform(0, 20), "t2": uniform(0, 20)},
            {"base": (0, 2), "h1": (0, 2), "h2": (0, 2)},
            lambda t1, t2: [0, 1, t >= t1, t >= t2],
        ),
        "base + h1*step(t-t1) + h2*step(t-t2)",
        0.5,
        1.2 * (t >= 5.1) - 0.9 * (t >= 13.6),
        {"t": t},
        exchangeable=["t1", "t2"],
        points=2**21,
    )
    s = grid(0.25, 5, 20)
    yield Problem(
        "rounded-decay",
        "A decay whose outputs are rounded to the size of the sd.",
        Model(
            {"a": lognormal(4, 0.5), "k": lognormal(0.5, 0.5)},
            {},
            lambda a, k: [np.floor(10 * a * np.exp(-k * s) + 0.5) / 10],
        ),
        "floor(10*a*exp(-k*t) + 0.5)/10",
        0.1,
        5 * np.exp(-0.7 * s),
        {"t": s},
        points=2**23,
    )


def ridges() -> Iterator[Problem]:
    yield Problem(
        "thin-saddle",
        "One very precise datum leaves a thin curved surface in four dimensions.",
        Model(
            {"a": normal(0.3, 1), "c": normal(0, 1)},
            {"b": (0, 1), "d": (0.5, 1)},
            lambda a, c: [0, a, c],
        ),
        "a*b + c*d",
        0.0002,
        np.array([2.0]),
    )
    yield Problem(
        "three-arms",
        "Any of three heavy-tailed sources may explain one total: a ridge with three arms.",
        Model(
            {"p": cauchy(0.1), "q": cauchy(0.2), "r": cauchy(0.05)},
            {},
            lambda p, q, r: [p + q + r],
        ),
        "p + q + r",
        0.3,
        np.array([5.0]),
        points=2**23,
    )


if __name__ == "__main__":
    for kind in (swapped_roles, needles, few_coupled_modes, funnels, without_slopes, ridges):
        for problem in kind():
            if problem.name in sys.argv[1:] or not sys.argv[1:]:
                problem.write(Path(__file__).parent)
