"""Finds the rmlkit program."""

import os
import shutil


class RmlkitError(RuntimeError):
    """The program is missing, refused the problem, or could not finish the study."""


def find_program() -> str:
    named = os.environ.get("RMLKIT")
    found = shutil.which(named or "rmlkit")
    if found:
        return os.path.abspath(found)
    if named:
        raise RmlkitError(
            f"The variable RMLKIT is {named!r}, which is not a program. "
            "Set it to the file bin/rmlkit of an installed copy."
        )
    raise RmlkitError(
        "There is no rmlkit program on the PATH. Install it, "
        "or set the variable RMLKIT to its file bin/rmlkit."
    )
