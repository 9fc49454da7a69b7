"""What lies in a simulator's folder and comes out of it."""

import os
import subprocess
import unittest

from harness import RMLKIT, StudyCase
from paid_runs import DATA, PROBLEM, SIMULATOR


class ModelFiles(StudyCase):
    def setUp(self):
        super().setUp()
        self.write("problem.yaml", PROBLEM + "  files: [.]\nsampler: {max_runs: 12}\n")
        self.write("data.csv", DATA)
        self.write("simulate.sh", SIMULATOR)
        # A listed folder's contents leave out a folder of results, so the count lives there.
        self.counts = self.folder / "counts"
        self.counts.mkdir()
        (self.counts / "runs.jsonl").touch()

    def runs_after(self, redirection):
        """Runs the study from a shell, and returns how often the simulator has started in all."""
        subprocess.run(
            ["sh", "-c", f'"$0" run problem.yaml --no-report {redirection}', RMLKIT],
            cwd=self.folder,
            env={**os.environ, "CONTROL": str(self.counts), "LC_ALL": "C.UTF-8"},
            stdin=subprocess.DEVNULL,
            capture_output=True,
            check=True,
        )
        return len(self.lines("counts/starts"))

    def test_logs_of_any_name_and_a_new_forecast_in_a_listed_folder_cost_no_run(self):
        paid = self.runs_after(">> said.txt 2>&1")
        self.assertGreater(paid, 0)
        self.assertEqual(self.runs_after("2>&1 | tee run.log"), paid)
        self.write("data.csv", DATA + "later,7.25,\n")
        self.assertEqual(self.runs_after(">> said.txt"), paid)

    def test_a_data_file_that_the_simulator_reads_is_part_of_it(self):
        self.write("simulate.sh", SIMULATOR + "test -s data.csv\n")
        paid = self.runs_after("")
        self.write("data.csv", DATA + "later,7.25,\n")
        self.assertGreater(self.runs_after("> run.log 2>&1"), paid)
        self.assertIn("data.csv", (self.folder / "run.log").read_text())

    def test_a_zone_on_one_side_only_is_warned_of(self):
        for data, output, warns in (("+02:00", "", True), ("", " CET", True), ("Z", "+01", False)):
            self.write("data.csv", f"t,value\n2021-01-01 12:00{data},2\n")
            table = f"t,y\n2021-01-01 00:00{output},0\n2021-01-02 00:00{output},24\n"
            self.write("simulate.sh", f"#!/bin/sh\necho '{table}' > out.csv\n")
            self.assertEqual("time zone" in self.rmlkit("eval", "problem.yaml"), warns, data)

    def test_the_summary_names_the_observation_without_a_value(self):
        spoil = "awk '$1 > 2 { exit 1 }' deck || sed -i 's/^3,.*/3,NaN/' out.csv\n"
        self.write("simulate.sh", SIMULATOR + spoil)
        output = " ".join(self.study("model.files=[]", "sampler.max_runs=40").split())
        self.assertIn("not a finite number for third", output)


if __name__ == "__main__":
    unittest.main()
