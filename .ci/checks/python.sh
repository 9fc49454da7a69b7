#!/usr/bin/env bash
# Installs the Python package outside the checkout, from a wheel and from a git URL, and uses it.
set -euo pipefail
checkout=$(cd "$(dirname "$0")/../.." && pwd)
python=${RMLKIT_PYTHON_TOOLS:?Run 'source .ci/install.sh' first.}/python
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"
export RMLKIT=$checkout/rmlkit TMPDIR=$scratch
offline=(--quiet --no-index --no-deps --no-build-isolation)

cp -R "$checkout/api/python" source
"$python" -m pip wheel "${offline[@]}" --wheel-dir wheels ./source
"$python" -m venv --system-site-packages from-wheel
from-wheel/bin/python -m pip install "${offline[@]}" wheels/*.whl
from-wheel/bin/python -m pytest -q -rs -p no:cacheprovider source/tests

# The example of the docs, with the program found on the PATH.
"$python" -m venv --system-site-packages from-git
from-git/bin/python -m pip install "${offline[@]}" "git+file://$checkout#subdirectory=api/python"
awk '/^```/ { inside = $0 == "```python" && !seen++; next } inside' "$checkout/docs/python.md" >example.py
env -u RMLKIT PATH="$checkout:$PATH" from-git/bin/python example.py | grep '^trusted'
