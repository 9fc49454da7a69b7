"""Every paid run counts, whatever changes but the model itself."""

import json
import os
import pty
import shutil
import subprocess
import sys
import unittest

from harness import RMLKIT, StudyCase

# It tabulates more times than were measured, as simulators do.
SIMULATOR = """\
#!/bin/sh
cat deck >> "$CONTROL/starts"
awk '{ print "t,y"; for (t = 0; t <= 20; t += 0.5) printf "%g,%.17g\\n", t, $1 * exp(-$2 * t) }' \\
  deck > out.csv
"""

PROBLEM = """\
parameters:
  - {name: a, prior: {type: normal, mean: 2, sd: 0.5}}
  - {name: b, prior: {type: lognormal, median: 0.3, sigma: 0.5}}
observations: {file: data.csv, sd: 0.05}
model:
  type: external
  command: [./simulate.sh]
  inputs: [{template: deck.tpl, file: deck}]
  outputs: [{file: out.csv, column: y, at: t}]
"""

DATA = "name,t,value\nfirst,1,1.66\nsecond,2,1.25\nthird,3,1.03\nfourth,4,0.78\n"
MOST_NEW_RUNS = 40


class PaidRuns(StudyCase):
    def setUp(self):
        super().setUp()
        self.write("problem.yaml", PROBLEM)
        self.write("data.csv", DATA)
        self.write("simulate.sh", SIMULATOR)

    def cost(self, *words):
        """Runs the study, and returns how often the simulator was started."""
        before = len(self.lines("starts"))
        self.output = self.rmlkit("run", "problem.yaml", "--out", "out", *words)
        return len(self.lines("starts")) - before

    def test_daily_changes_cost_few_runs(self):
        paid = self.cost()
        shutil.copytree(self.folder / "out", self.folder / "first")
        changes = {
            "sd": (DATA, "--set", "observations.sd=0.08"),
            "smaller sd": (DATA, "--set", "observations.sd=0.03"),
            "prior": (DATA, "--set", "parameters[1].prior={type: uniform, min: 0.05, max: 1}"),
            "datum": (DATA + "fifth,6,0.49\n",),
        }
        for name, (data, *words) in changes.items():
            with self.subTest(name):
                shutil.rmtree(self.folder / "out")
                shutil.copytree(self.folder / "first", self.folder / "out")
                self.write("data.csv", data)
                cost = self.cost(*words)
                print(f"\n  {name}: {cost} new runs after {paid}", file=sys.stderr)
                self.assertLessEqual(cost, MOST_NEW_RUNS)
                self.assertIn("are usable", self.output)
                self.assertEqual(self.summary()["verdict"], "trusted")
                self.assertEqual(self.draws("out/earlier-1"), self.draws("first"))

    def test_a_new_forecast_and_new_names_cost_none(self):
        for emulate in ("true", "false"):
            with self.subTest(emulate=emulate):
                settings = ("--set", f"sampler={{emulate: {emulate}, ess: 100}}")
                self.write("data.csv", DATA)
                self.cost(*settings)
                draws = self.draws()
                self.write("data.csv", DATA.replace("first", "later,10,\nrenamed"))
                self.assertEqual(self.cost(*settings), 0, self.output)
                self.assertEqual(self.draws(), draws)
                # Least squares gives a = 2.11 and b = 0.248, so 0.177 at t = 10; its sd is 0.03.
                self.assertAlmostEqual(
                    self.summary()["forecasts"]["later"]["mean"], 0.18, delta=0.02
                )

    def test_raising_the_budget_of_the_emulator_pays_for_no_run_twice(self):
        paid = sum(self.cost("--set", f"sampler.max_runs={budget}") for budget in (12, 25, 300))
        self.assertEqual(self.summary()["method"], "emulated-rml")
        self.assertEqual(self.summary()["verdict"], "trusted")
        self.assertEqual(self.summary()["model_runs"], paid)

    def test_keep_runs_repeats_three(self):
        self.cost()
        draws = self.draws()
        self.write("simulate.sh", SIMULATOR + "# A comment.\n")
        self.assertEqual(self.cost("--keep-runs"), 3)
        self.assertEqual(self.draws(), draws)

        self.write("simulate.sh", SIMULATOR.replace("$1 *", "1.001 * $1 *"))
        self.assertGreater(self.cost("--keep-runs"), 10)
        self.assertIn("Cannot keep", self.output)
        self.assertIn("simulate.sh", self.output)

    def test_a_terminal_is_asked_before_paying_again(self):
        self.cost("--set", "sampler.max_runs=9")
        self.write("deck.tpl", "{{a}}  {{b}}\n")
        for answer, status, starts in ((b"\n", 2, 9), (b"y\n", 0, 18)):
            keyboard, terminal = pty.openpty()
            os.write(keyboard, answer)
            ending = subprocess.run(
                [RMLKIT, "run", "problem.yaml", "--out", "out", "--set", "sampler.max_runs=9"],
                cwd=self.folder,
                env={**os.environ, "CONTROL": str(self.folder), "LC_ALL": "C.UTF-8"},
                stdin=terminal,
                stdout=subprocess.DEVNULL,
                stderr=terminal,
                start_new_session=True,
                timeout=300,
                check=False,
            )
            shown = os.read(keyboard, 100_000).decode()
            os.close(terminal)
            os.close(keyboard)
            self.assertEqual(ending.returncode, status, shown)
            self.assertIn("[y/N]", shown)
            self.assertEqual(len(self.lines("starts")), starts)

    def test_the_dates_of_an_output_follow_those_of_the_data(self):
        self.write("data.csv", "t,value\n01/02/2021,2\n")
        table = "t,y\\n01/01/2021,1\\n01/02/2021,2\\n01/12/2021,3\\n"
        self.write("simulate.sh", f"#!/bin/sh\nprintf '{table}' > out.csv\n")
        shown = self.rmlkit("eval", "problem.yaml", "--set", "observations.dates=day-first")
        self.assertIn("obs1,2.0", shown)

    def test_the_ledger_shows_what_a_narrow_field_held(self):
        self.write("deck.tpl", "ptf ~\n~a     ~ ~b     ~\n")
        self.cost(
            "--set", "parameters[0].prior.mean=1.2345678901234", "--set", "sampler.max_runs=1"
        )
        run = json.loads(self.lines("out/runs.jsonl")[1])
        self.assertEqual(run["x"][0], 1.2345678901234)
        self.assertEqual(run["received"], [float(word) for word in self.lines("starts")[0].split()])


if __name__ == "__main__":
    unittest.main()
