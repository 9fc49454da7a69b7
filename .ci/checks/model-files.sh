#!/usr/bin/env bash
# What lies in a simulator's folder and comes out of it, through real rmlkit processes.
set -euo pipefail
cd "$(dirname "$0")/../.."

"${RMLKIT:-./rmlkit}" --version
python3 -B .ci/checks/studies/model_files.py -v "$@"
