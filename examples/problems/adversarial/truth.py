"""True posteriors of models that are linear in all but a few parameters, without rmlkit.

The linear parameters are integrated in closed form. The others are integrated by importance
sampling from their prior, laid out as a Sobol sequence, and from Student-t bumps at given peaks.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import optimize, special, stats  # type: ignore[import-untyped]

Array = NDArray[np.float64]
LEVELS = [level / 20 for level in range(1, 20)]
DRAWS = 100_000
NUMBERS_PER_BATCH = 2_000_000


@dataclass(frozen=True)
class Prior:
    """A prior as a problem file states it, and as a map from a standard normal and back."""

    text: str
    value: Callable[[Array], Array]
    standard: Callable[[float], float]


def normal(mean: float, sd: float) -> Prior:
    return Prior(
        f"{{type: normal, mean: {mean}, sd: {sd}}}",
        lambda z: mean + sd * z,
        lambda x: (x - mean) / sd,
    )


def lognormal(median: float, sigma: float) -> Prior:
    return Prior(
        f"{{type: lognormal, median: {median}, sigma: {sigma}}}",
        lambda z: median * np.exp(sigma * z),
        lambda x: float(np.log(x / median) / sigma),
    )


def uniform(low: float, high: float) -> Prior:
    return Prior(
        f"{{type: uniform, min: {low}, max: {high}}}",
        lambda z: low + (high - low) * special.ndtr(z),
        lambda x: float(special.ndtri((x - low) / (high - low))),
    )


def loguniform(low: float, high: float) -> Prior:
    return Prior(
        f"{{type: loguniform, min: {low:.1e}, max: {high}}}",
        lambda z: low * (high / low) ** special.ndtr(z),
        lambda x: float(special.ndtri(np.log(x / low) / np.log(high / low))),
    )


def cauchy(scale: float) -> Prior:
    return Prior(
        f"{{type: student-t, df: 1, location: 0, scale: {scale}}}",
        lambda z: scale * np.tan(np.pi * (special.ndtr(z) - 0.5)),
        lambda x: float(special.ndtri(np.arctan(x / scale) / np.pi + 0.5)),
    )


@dataclass(frozen=True)
class Model:
    """The prediction is terms[0] plus each linear parameter times one further term.

    The terms get each nonlinear parameter as a column. A linear parameter's prior is normal, and
    is given as its mean and sd.
    """

    nonlinear: dict[str, Prior]
    linear: dict[str, tuple[float, float]]
    terms: Callable[..., Sequence[Any]]

    def design(self, values: Array, rows: int) -> tuple[Array, Array]:
        """Returns the predictions at the linear priors' means, and their slopes per prior sd."""
        terms = self.terms(*values.T[:, :, None])
        stacked = np.stack([np.broadcast_to(term, (len(values), rows)) for term in terms], axis=2)
        means, sds = np.array(list(self.linear.values())).reshape(-1, 2).T
        return stacked[:, :, 0] + stacked[:, :, 1:] @ means, stacked[:, :, 1:] * sds

    def values(self, z: Array) -> Array:
        return np.stack([p.value(z[:, i]) for i, p in enumerate(self.nonlinear.values())], axis=1)


class Posterior:
    def __init__(self, model: Model, data: Array, sd: float) -> None:
        self.model, self.data, self.sd = model, data, sd
        self.batch = NUMBERS_PER_BATCH // (len(data) * (len(model.linear) + 1))

    def linear_part(self, z: Array) -> tuple[Array, Array, Array]:
        """Returns the log likelihood, and the linear parameters' mean and root precision."""
        centre, slopes = self.model.design(self.model.values(z), len(self.data))
        residual, slopes = (self.data - centre) / self.sd, slopes / self.sd
        turned = slopes.transpose(0, 2, 1)
        precision = turned @ slopes + np.eye(slopes.shape[2])
        mean = np.linalg.solve(precision, turned @ residual[:, :, None])
        root = np.linalg.cholesky(precision)
        left = residual - (slopes @ mean)[:, :, 0]
        log_likelihood = (
            -((left**2).sum(1) + (mean**2).sum((1, 2))) / 2
            - np.log(np.einsum("nii->ni", root)).sum(1)
            - len(self.data) * np.log(self.sd * np.sqrt(2 * np.pi))
        )
        return log_likelihood, mean, root

    def log_density(self, z: Array) -> Array:
        parts = [self.linear_part(z[i : i + self.batch])[0] for i in range(0, len(z), self.batch)]
        return np.asarray(np.concatenate(parts) + stats.norm.logpdf(z).sum(1))

    def bump(self, near: Sequence[float]) -> Any:
        """Returns a Student-t at the peak that is nearest to some values of the parameters."""

        def cost(z: Array) -> float:
            return -float(self.log_density(z[None])[0])

        start = [p.standard(x) for p, x in zip(self.model.nonlinear.values(), near, strict=True)]
        peak = optimize.minimize(cost, start, method="Nelder-Mead").x
        steps = 1e-4 * np.eye(len(peak))
        hessian = [
            [
                cost(peak + a + b) - cost(peak + a - b) - cost(peak - a + b) + cost(peak - a - b)
                for a in steps
            ]
            for b in steps
        ]
        return stats.multivariate_t(peak, 2 * np.linalg.inv(np.array(hessian) / 4e-8), df=4)

    def reference(self, peaks: Sequence[Sequence[float]], points: int) -> dict[str, Any]:
        random = np.random.default_rng(1)
        size = len(self.model.nonlinear)
        bumps = [self.bump(peak) for peak in peaks]
        each = points // max(1, len(bumps))
        z = np.concatenate(
            [special.ndtri(stats.qmc.Sobol(size, seed=1).random(points))]
            + [bump.rvs(each, random_state=random).reshape(each, size) for bump in bumps]
        )
        log_proposal = special.logsumexp(
            [np.log(points) + stats.norm.logpdf(z).sum(1)]
            + [np.log(each) + bump.logpdf(z) for bump in bumps],
            axis=0,
        )
        log_weights = self.log_density(z) - log_proposal
        weights = special.softmax(log_weights)
        picks = np.searchsorted(np.cumsum(weights), (np.arange(DRAWS) + 0.5) / DRAWS)
        draws = np.hstack([self.model.values(z[picks]), self.linear_draws(z, picks, random)])
        names = [*self.model.nonlinear, *self.model.linear]
        return {
            "method": f"truth.py: {len(z)} points, worth {1 / (weights**2).sum():.0f} draws",
            "log_evidence": round(float(special.logsumexp(log_weights)), 4),
            "parameters": {name: summary(draws[:, i]) for i, name in enumerate(names)},
        }

    def linear_draws(self, z: Array, picks: Any, random: np.random.Generator) -> Array:
        means, sds = np.array(list(self.model.linear.values())).reshape(-1, 2).T
        parts = []
        for first in range(0, len(picks), self.batch):
            distinct, index = np.unique(picks[first : first + self.batch], return_inverse=True)
            _, mean, root = self.linear_part(z[distinct])
            spread = np.linalg.inv(root).transpose(0, 2, 1)[index]
            noise = random.standard_normal((len(index), len(means), 1))
            parts.append(means + sds * (mean[index] + spread @ noise)[:, :, 0])
        return np.concatenate(parts)


def summary(draws: Array) -> dict[str, Any]:
    quantiles = np.quantile(draws, LEVELS)
    return {
        "mean": float(f"{draws.mean():.7g}"),
        "sd": float(f"{draws.std():.7g}"),
        "quantiles": {str(p): float(f"{q:.8g}") for p, q in zip(LEVELS, quantiles, strict=True)},
    }
