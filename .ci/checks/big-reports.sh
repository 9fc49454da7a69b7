#!/usr/bin/env bash
# Reports of very large studies stay under 5 MB and say what they leave out. The times are printed
# for docs/results.md, and not tested.
set -euo pipefail
rmlkit=$(cd "$(dirname "$0")/../.." && pwd)/rmlkit
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

awk 'BEGIN { print "value"; for (i = 0; i < 2000; i++) print sin(i / 100) }' >2000.csv
cat >parameters.yaml <<'END'
parameters: [{name: w, size: 2000, prior: {type: normal, mean: 0, sd: 1}}]
observations: {file: 2000.csv, sd: 5}
model: {type: linear}
sampler: {method: pcn, samples: 2000}
END

awk 'BEGIN { print "t,value"; for (i = 0; i < 100000; i++) print i / 1e5 "," 1 + 2e-5 * i + sin(i) }' >100000.csv
cat >observations.yaml <<'END'
parameters:
  - {name: a, prior: {type: normal, mean: 0, sd: 3}}
  - {name: b, prior: {type: normal, mean: 0, sd: 3}}
observations: {file: 100000.csv, sd: 0.7}
model: {type: formula, expression: a + b*t}
END

cat >draws.yaml <<'END'
parameters: [{name: w, size: 4, prior: {type: normal, mean: 0, sd: 1}}]
observations: [{value: 1, sd: 1}, {value: 0, sd: 1}, {value: 2, sd: 1}, {value: 1, sd: 1}]
model: {type: linear}
sampler: {method: pcn, samples: 1000000}
END

# check NAME ADMISSION
check() {
  local bytes
  "$rmlkit" run "$1.yaml" --quiet --no-report >/dev/null
  TIMEFORMAT="$1: 'rmlkit report' took %1U + %1S s of processor time"
  time "$rmlkit" report "$1.out" >/dev/null
  bytes=$(wc -c <"$1.out/report.html")
  echo "$1: report.html has $bytes bytes"
  if [ "$bytes" -ge 5000000 ] || ! grep -q "class=\"omitted\">.*$2" "$1.out/report.html"; then
    echo "The report must stay under 5 MB, and own to what it left out: '$2'." >&2
    exit 1
  fi
}

check parameters 'of 2,000 parameters'
check observations 'All 100,000 rows are in predictions.csv'
check draws 'of 1,000,000 draws'
