"""Bayesian calibration of Python functions. The rmlkit program does all the sampling."""

from ._calibrate import calibrate
from ._program import RmlkitError
from ._results import Result, load
from ._worker import serve

__all__ = ["Result", "RmlkitError", "calibrate", "load", "serve"]
