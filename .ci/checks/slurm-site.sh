#!/usr/bin/env bash
# Tries the Slurm launcher against what a real site does: outer jobs, drained partitions and limits.
set -euo pipefail
SUITE=slurm_site exec bash "$(dirname "$0")/slurm.sh" "$@"
