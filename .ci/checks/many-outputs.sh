#!/usr/bin/env bash
# Runs and resumes a study whose ledger is larger than its heap.
set -euo pipefail
cd "$(dirname "$0")/../.."

"${RMLKIT:-./rmlkit}" --version
python3 -B .ci/checks/studies/many_outputs.py -v "$@"
