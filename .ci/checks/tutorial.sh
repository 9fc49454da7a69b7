#!/usr/bin/env bash
# Follows docs/tutorial.md: saves its files, runs its commands, and holds them to what it tells.
set -euo pipefail
checkout=$(cd "$(dirname "$0")/../.." && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

# blocks LANGUAGE: prints the page's code in that language.
blocks() {
  awk -v fence="\`\`\`$1" '/^```/ { inside = $0 == fence; next } inside' "$checkout/docs/tutorial.md"
}

blocks python >model.py
blocks csv >data.csv
blocks yaml >well.yaml

# Debian's Python: a version manager's takes longer to start than the model takes to run.
mkdir bin
ln -s /usr/bin/python3 bin
PATH=$scratch/bin:$checkout:$PATH bash -e <(blocks sh) | tee printed

# The figures depend on the draws, but these lines do not.
diff <(blocks text | grep -E '^(Verdict|Found)') <(grep -E '^(Verdict|Found)' printed)
python3 - <<'END'
import json

risk = json.load(open("well.out/summary.json"))["forecasts"]["season"]["probability"]
assert 0.05 < risk < 0.2, f"The page says about one in ten, but the risk is {risk}."
END
grep -q season well.out/report.html
