# shellcheck shell=bash
# The linter and the type check of the Python code, and what builds and tests the package.
conda_install python-tools python=3.12 arviz h5netcdf h5py mypy numpy pip pytest ruff scipy setuptools wheel
export RMLKIT_PYTHON_TOOLS=${tools:?}/python-tools/bin
