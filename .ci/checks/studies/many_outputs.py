"""A study with 50,000 outputs a run fits in a small heap, and so does reading its ledger."""

import os
import unittest
from unittest import mock

from harness import StudyCase

OUTPUTS = 50_000
SIMULATOR = f"""\
#!/bin/sh
cat deck >> "$CONTROL/starts"
awk '{{ print "y"; for (i = 0; i < {OUTPUTS}; i++) printf "%.12g\\n", $1 + $2 * i / {OUTPUTS} }}' \\
  deck > out.csv
"""


class ManyOutputs(StudyCase):
    @mock.patch.dict(os.environ, JAVA_OPTS="-Xmx256m")
    def test_it_runs_and_resumes_in_256_megabytes(self):
        values = (f"{2 + 0.3 * i / OUTPUTS + 0.05 * (-1) ** i:.6f}\n" for i in range(OUTPUTS))
        self.write("data.csv", "y\n" + "".join(values))
        self.write("simulate.sh", SIMULATOR)
        settings = ("sampler.method=mixture-rml", "sampler.ess=500", "sampler.max_runs=400")
        self.study(*settings, jobs=2)
        draws, starts = self.draws(), len(self.lines("starts"))
        self.assertGreater((self.folder / "out/runs.jsonl").stat().st_size, 256 << 20)

        self.study(*settings, jobs=64)
        self.assertEqual(self.draws(), draws)
        self.assertEqual(len(self.lines("starts")), starts)


if __name__ == "__main__":
    unittest.main()
