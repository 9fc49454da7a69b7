"""Calibrates a function of this process."""

import os
import secrets
import sys
import tempfile
import warnings
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from . import _relay
from ._host import Host
from ._problem import integer_columns, listed, observation_items, parameter_items, write_problem
from ._program import find_program
from ._results import Result, load
from ._worker import Model, Signature


def calibrate(
    model: Model,
    priors: Mapping[str, Mapping[str, Any]],
    observations: Any,
    *,
    errors: Mapping[str, Any] | None = None,
    correlation: Any = None,
    forecasts: Sequence[Any] | None = None,
    out: str | os.PathLike[str] | None = None,
    jobs: int = 1,
    progress: bool = True,
    **sampler: Any,
) -> Result:
    """Samples the posterior of a function's parameters.

    Args:
        model: Takes parameters, and any columns of the observations, by name. It returns the
            predictions in the observations' order, or in a mapping by their names.
        priors: Each parameter's prior, as in a problem file.
        observations: Rows such as ``{"value": 1.2, "sd": 0.1}``, a mapping of columns, a data
            frame, or a data file.
        errors: The error model of all observations, in place of an ``sd``.
        correlation: Between the priors, such as ``[{"between": ["a", "b"], "value": 0.5}]``.
            That of the errors goes among the observations' columns, or inside ``errors``.
        forecasts: As in a problem file.
        out: The folder for the results and the runs; a new temporary one by default. A later
            call goes on from its runs, if the function still gives what a few of them gave.
        jobs: Above 1, the function is called from that many threads at once.
        progress: Whether to print the progress and the summary, on standard error.
        **sampler: The keys of ``sampler``, such as ``ess``, ``max_runs`` and ``seed``.

    Raises:
        RmlkitError: If the problem is wrong, or the function never works. Its cause is then the
            function's first exception.
    """
    if isinstance(correlation, Mapping) and "along" in correlation:
        raise ValueError(
            "'correlation' is that of the priors. For correlated errors, put it among the columns "
            "of the observations, or inside 'errors'."
        )
    observations = listed(observations)
    program = find_program()
    folder = Path(out or tempfile.mkdtemp(prefix="rmlkit-")).absolute()
    with tempfile.TemporaryDirectory(prefix="rmlkit-problem-") as scratch:
        problem = {
            "name": getattr(model, "__name__", "model").strip("<>"),
            "parameters": parameter_items(priors, Signature(model).names),
            "correlation": correlation,
            "observations": observation_items(observations, errors, Path(scratch)),
            "forecasts": forecasts,
            "model": _relay_settings(),
            "sampler": {key: value for key, value in sampler.items() if value is not None},
        }
        file = Path(scratch, "problem.json")
        write_problem(problem, file)
        command = [program, "run", str(file), f"--out={folder}", f"--jobs={jobs}", "--keep-runs"]
        try:
            Host(model, jobs, progress, integer_columns(observations)).run(command)
        except KeyboardInterrupt:
            print(f"rmlkit: Interrupted. To go on, pass out={str(folder)!r}.", file=sys.stderr)
            raise
    result = load(folder)
    if result.verdict != "trusted":
        warnings.warn(f"The answer is {result.verdict}. {' '.join(result.reasons)}", stacklevel=2)
    return result


def _relay_settings() -> dict[str, Any]:
    return {
        "type": "external",
        "protocol": "worker",
        "command": [sys.executable, "-I", "-S", _relay.__file__],
        "covariates": True,
        # No file shows whether a closure has changed. So each call counts as a changed model,
        # whose old runs --keep-runs tests before it keeps them.
        "environment": {"RMLKIT_PYTHON_CALL": secrets.token_hex(8)},
    }
