#!/usr/bin/env bash
# Opens real results as their readers do: report.html in Chromium, and posterior.nc in ArviZ.
set -euo pipefail
cd "$(dirname "$0")/../.."
: "${RMLKIT_ARVIZ_PYTHON:?Run 'source .ci/install.sh' first.}"
RESULTS=$(mktemp -d)
export RESULTS
trap 'rm -rf "$RESULTS"' EXIT

for problem in examples/problems/{paper-2,two-decays}.yaml .ci/checks/results/*.yaml; do
  ./rmlkit run "$problem" --quiet --out "$RESULTS/$(basename "$problem" .yaml)" >/dev/null
done
./rmlkit run examples/pumping-test/problem.yaml --quiet --out "$RESULTS/pumping-test" >/dev/null
./rmlkit run .ci/checks/results/forecasts.yaml --quiet --out "$RESULTS/ensemble" \
  --set sampler.method=ensemble-rml --set sampler.ess=100 >/dev/null
# A prediction has no posterior.nc, so it lies apart from the folders that ArviZ opens.
./rmlkit predict .ci/checks/results/forecasts.yaml --from "$RESULTS/forecasts" --quiet \
  --out "$RESULTS/forecasts/scenario" --set parameters.pumping.prior.value=1.1 >/dev/null

"$RMLKIT_ARVIZ_PYTHON" -B -m unittest discover -v -s .ci/checks/results
