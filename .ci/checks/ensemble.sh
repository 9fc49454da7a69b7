#!/usr/bin/env bash
# An ensemble of a field, through an external worker, is near the true posterior at 300 runs.
set -euo pipefail
bin=${RMLKIT_PYTHON_TOOLS:?Run 'source .ci/install.sh' first.}

# The model needs SciPy, and starts as python3.
PATH=$bin:$PATH python3 examples/aquifer/benchmark.py --problem field --max-runs 300 --seeds 3
