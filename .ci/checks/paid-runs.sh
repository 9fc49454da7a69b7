#!/usr/bin/env bash
# Changes finished studies of a real simulator as users do, and counts the runs that each costs.
set -euo pipefail
cd "$(dirname "$0")/../.."

"${RMLKIT:-./rmlkit}" --version
python3 -B .ci/checks/studies/paid_runs.py -v "$@"
