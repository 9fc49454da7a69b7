"""Drives the real rmlkit process against a small simulator that keeps its own count."""

import json
import os
import signal
import subprocess
import tempfile
import time
import unittest
from pathlib import Path

CHECKOUT = Path(__file__).resolve().parents[3]
RMLKIT = os.environ.get("RMLKIT", str(CHECKOUT / "rmlkit"))

# A test steers it through files in $CONTROL, which are no part of the model's fingerprint.
SIMULATOR = """\
#!/bin/sh
cat deck >> "$CONTROL/starts"
count=$(wc -l < "$CONTROL/starts")
after() { [ -e "$CONTROL/$1" ] && [ "$count" -gt "$(cat "$CONTROL/$1")" ]; }
if after outage; then echo 'no licence is available'; exit 4; fi
if after hold; then
  sleep 300 &
  job=${SLURM_ARRAY_JOB_ID:-$SLURM_JOB_ID}${SLURM_ARRAY_TASK_ID:+_$SLURM_ARRAY_TASK_ID}
  echo "$$ $! $job" >> "$CONTROL/held"
  while [ -e "$CONTROL/hold" ]; do sleep 0.1; done
  kill $!
fi
awk '{ print "y"; for (t = 1; t <= 4; t++) printf "%.17g\\n", $1 * exp(-$2 * t) }' deck > out.csv
"""

PROBLEM = """\
parameters:
  - {name: a, prior: {type: normal, mean: 2, sd: 0.5}}
  - {name: b, prior: {type: lognormal, median: 0.3, sigma: 0.5}}
observations: {file: data.csv, value: y, sd: 0.05}
model:
  type: external
  command: [./simulate.sh]
  files: [notes.txt]
  inputs: [{template: deck.tpl, file: deck}]
  outputs: [{file: out.csv, column: y}]
sampler: {ess: 100, emulate: false}
"""


def wait_until(condition, what, seconds=120):
    deadline = time.monotonic() + seconds
    while not condition():
        if time.monotonic() > deadline:
            raise AssertionError(f"waited in vain until {what}")
        time.sleep(0.05)


def is_running(pid):
    try:
        return Path(f"/proc/{pid}/stat").read_text().rsplit(") ", 1)[1][0] != "Z"
    except OSError:
        return False


class StudyCase(unittest.TestCase):
    def setUp(self):
        scratch = tempfile.TemporaryDirectory(prefix="rmlkit it's café ")
        self.addCleanup(scratch.cleanup)
        self.folder = Path(scratch.name)
        self.write("problem.yaml", PROBLEM)
        self.write("data.csv", "y\n1.66\n1.25\n1.03\n0.78\n")
        self.write("deck.tpl", "{{a}} {{b}}\n")
        self.write("notes.txt", "first\n")
        self.write("simulate.sh", SIMULATOR).chmod(0o755)

    def write(self, name, text):
        path = self.folder / name
        path.write_text(str(text))
        return path

    def lines(self, name):
        path = self.folder / name
        return path.read_text().splitlines() if path.exists() else []

    def launch(self, words, prepare=None):
        def in_child():
            # A shell has its background jobs ignore Ctrl-C.
            signal.signal(signal.SIGINT, signal.SIG_DFL)
            if prepare:
                prepare()

        process = subprocess.Popen(
            [RMLKIT, *words],
            cwd=self.folder,
            env={**os.environ, "CONTROL": str(self.folder), "LC_ALL": "C.UTF-8"},
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
            start_new_session=True,
            preexec_fn=in_child,
        )
        self.addCleanup(process.communicate)
        self.addCleanup(process.kill)
        return process

    def start(self, *settings, out="out", jobs=3, problem="problem.yaml", prepare=None):
        words = ["run", str(problem), "--out", out, "--jobs", str(jobs), "--no-report"]
        for setting in settings:
            words += ["--set", setting]
        return self.launch(words, prepare)

    def rmlkit(self, *words, status=0):
        return self.finish(self.launch(words), status)

    def finish(self, process, status=0):
        output = process.communicate(timeout=600)[0]
        self.assertEqual(process.returncode, status, output)
        return output

    def study(self, *settings, status=0, **options):
        return self.finish(self.start(*settings, **options), status)

    def summary(self, out="out"):
        return json.loads((self.folder / out / "summary.json").read_text())

    def draws(self, out="out"):
        return (self.folder / out / "draws.csv").read_text()

    def unbroken(self, *settings):
        """Returns the draws of a study that nothing disturbs, and forgets its runs."""
        self.study(*settings, out="unbroken", jobs=2)
        self.assertEqual(self.summary("unbroken")["model_runs"], len(self.lines("starts")))
        (self.folder / "starts").unlink()
        return self.draws("unbroken")

    def start_held(self, *settings, after, held=1, **options):
        """Starts a study, and returns once the runs that follow the first few are stuck."""
        self.write("hold", after)
        process = self.start(*settings, **options)
        wait_until(
            lambda: len(self.lines("held")) >= held or process.poll() is not None, "a run is held"
        )
        if process.poll() is not None:
            self.fail(process.communicate()[0])
        return process

    def release(self):
        (self.folder / "hold").unlink()

    def await_end_of_held_runs(self):
        pids = [pid for line in self.lines("held") for pid in line.split()[:2]]
        wait_until(lambda: not any(map(is_running, pids)), "the simulators have ended", 30)

    def repeated_runs(self):
        return len(self.lines("starts")) - self.summary()["model_runs"]
