"""Answers the program's requests for model runs with a Python function."""

import contextlib
import inspect
import json
import os
import sys
import traceback
from collections.abc import Callable, Collection, Mapping
from pathlib import Path
from typing import Any

import numpy as np

Model = Callable[..., Any]

OBSERVATIONS_VARIABLE = "RMLKIT_OBSERVATIONS"


class Signature:
    """The arguments of a model, which are passed by name."""

    def __init__(self, function: Model) -> None:
        arguments = inspect.signature(function).parameters.values()
        named = [a for a in arguments if a.kind not in (a.VAR_POSITIONAL, a.VAR_KEYWORD)]
        self.names = [a.name for a in named]
        self.required = [a.name for a in named if a.default is a.empty]
        self.positional_only = [a.name for a in named if a.kind is a.POSITIONAL_ONLY]
        self.takes_any = any(a.kind is a.VAR_KEYWORD for a in arguments)


class Worker:
    """Turns a request into an answer, both in JSON."""

    def __init__(
        self,
        function: Model,
        observations: Mapping[str, Any] | None,
        integer_columns: Collection[str] = (),
    ) -> None:
        self._function = function
        self._signature = Signature(function)
        self._row_count = len(observations["names"]) if observations else None
        columns = observations["covariates"] if observations else {}
        self._covariates = {
            name: _as_column(cells, name in integer_columns)
            for name, cells in columns.items()
            if name in self._signature.names
        }
        self.first_fault: Exception | None = None

    def answer(self, request: Mapping[str, Any]) -> str:
        reply = {"id": request["id"]} if "id" in request else {}
        try:
            if request.get("want", ["values"]) != ["values"]:
                raise TypeError(
                    "This worker gives no derivatives. "
                    "Take jacobian, adjoint and tangent out of the model's settings."
                )
            reply["values"] = self._as_values(self._call(request["parameters"]))
        except Exception as fault:  # noqa: BLE001 - any fault of the model is a failed run
            self.first_fault = self.first_fault or fault
            reply["error"] = traceback.format_exc()
        return json.dumps(reply) + "\n"

    def _call(self, parameters: Mapping[str, Any]) -> Any:
        signature = self._signature
        arguments = {name: column.copy() for name, column in self._covariates.items()}
        for name, value in parameters.items():
            if signature.takes_any or name in signature.names:
                arguments[name] = np.array(value) if isinstance(value, list) else value
        unknown = [name for name in signature.required if name not in arguments]
        if unknown:
            raise TypeError(self._explain_unknown(unknown[0], parameters))
        leading = [arguments.pop(name) for name in signature.positional_only if name in arguments]
        return self._function(*leading, **arguments)

    def _explain_unknown(self, name: str, parameters: Mapping[str, Any]) -> str:
        fact = f"The function takes {name!r}, which is none of the parameters {list(parameters)}"
        if self._row_count is None:
            return f"{fact}. If it is a column of the data, add 'covariates: true' to the model."
        return f"{fact} and no column of the observations. Rename it, or give it a prior."

    def _as_values(self, result: Any) -> Any:
        if isinstance(result, Mapping):
            return {str(name): float(value) for name, value in result.items()}
        if result is None or np.iscomplexobj(result):
            raise TypeError("The function must return a real number for each observation.")
        values = np.asarray(result, dtype=float)
        if values.ndim == 0:
            return [float(values)] * (self._row_count or 1)
        return values.ravel().tolist()


def _as_column(cells: list[Any], was_integer: bool) -> np.ndarray[Any, Any]:
    if any(isinstance(cell, str) for cell in cells):
        return np.array([cell or "" for cell in cells])
    numbers = np.array(cells, dtype=float)
    # A row from elsewhere may have left a gap or a fraction.
    is_whole = was_integer and bool(np.all((numbers == np.rint(numbers)) & (abs(numbers) < 2**63)))
    return numbers.astype(np.int64) if is_whole else numbers


def serve(function: Model) -> None:
    """Makes this script a model for ``protocol: worker``, and returns when rmlkit is done.

    The function takes parameters by name, and with ``covariates: true`` the observations' columns
    too. It returns the predictions in the observations' order, or in a mapping by their names.
    An exception is a failed run, whose traceback rmlkit reports.
    """
    described = os.environ.get(OBSERVATIONS_VARIABLE)
    worker = Worker(function, json.loads(Path(described).read_bytes()) if described else None)
    answers = sys.stdout
    was_asked = False
    # What the model prints goes to the log, where it cannot run into an answer.
    with contextlib.redirect_stdout(sys.stderr):
        for line in sys.stdin.buffer:
            was_asked = True
            answers.write(worker.answer(json.loads(line)))
            answers.flush()
    if not was_asked and Path("parameters.json").exists():
        # Without 'protocol: worker', the program starts this script for each run.
        parameters = json.loads(Path("parameters.json").read_bytes())
        Path("outputs.json").write_text(worker.answer({"parameters": parameters}), "utf-8")
