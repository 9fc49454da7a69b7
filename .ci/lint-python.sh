#!/usr/bin/env bash
# Lints the Python code that ruff.toml does not exclude, and checks the types of all but the tests.
set -euo pipefail
cd "$(dirname "$0")/.."
bin=${RMLKIT_PYTHON_TOOLS:?Run 'source .ci/install.sh' first.}

"$bin/ruff" check --no-cache
"$bin/ruff" format --no-cache --check --exclude '*.md'

mypy=("$bin/mypy" --strict --cache-dir "${RMLKIT_PYTHON_TOOLS%/bin}/mypy-cache")
"${mypy[@]}" api/python/src
# Scripts in different folders may share a name, so each is checked alone.
"$bin/ruff" check --show-files | sed -n "s|^$PWD/\(.*\.py\)$|\1|p" |
  { grep -vE '^(\.ci|api/python)/|/tests?/' || true; } |
  MYPYPATH=api/python/src xargs -r -d '\n' -n 1 "${mypy[@]}"
