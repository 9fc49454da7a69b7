#!/usr/bin/env bash
# Kills studies at random moments, and compares their draws with those of unbroken ones.
set -euo pipefail
cd "$(dirname "$0")/../.."

"${RMLKIT:-./rmlkit}" --version
python3 -B .ci/checks/studies/killing.py -v "$@"
