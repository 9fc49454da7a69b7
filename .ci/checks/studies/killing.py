"""A study that is killed again and again gives the draws of an unbroken one."""

import os
import random
import shutil
import signal
import time
import unittest
from unittest import mock

from harness import StudyCase, wait_until

KILLS = 50
JOBS = 3


# Short sittings spend most of their time compiling.
@mock.patch.dict(os.environ, JAVA_OPTS="-XX:TieredStopAtLevel=1 -XX:+UseSerialGC")
class Killing(StudyCase):
    def kill_and_resume(self, method, *settings):
        settings = (f"sampler.method={method}", *settings)
        # Both studies learn from the runs of an earlier one, which must look the same each time.
        self.study("sampler.method=pcn", "sampler.seed=7", "sampler.max_runs=8")
        shutil.copytree(self.folder / "out", self.folder / "unbroken")
        (self.folder / "starts").unlink()
        began = time.monotonic()
        self.study(*settings, out="unbroken", jobs=2)
        seconds = time.monotonic() - began
        runs = len(self.lines("starts"))
        self.assertEqual(self.summary("unbroken")["method"], method)
        self.assertGreater(len(self.draws("unbroken").splitlines()), 20)
        (self.folder / "starts").unlink()

        chance = random.Random(method)
        recorded_before = self.recorded()
        for kill, share in enumerate(sorted(chance.random() for _ in range(KILLS))):
            # The simulator stops there, so that no sitting can run away to the end.
            to_go = max(0, recorded_before + int(share * (runs - JOBS)) - self.recorded())
            limit = len(self.lines("starts")) + to_go
            self.write("hold", limit)
            process = self.start(*settings, jobs=chance.randint(1, JOBS))
            if kill % 2 == 0:
                wait_until(
                    lambda limit=limit, process=process: (
                        len(self.lines("starts")) >= limit or process.poll() is not None
                    ),
                    "the study is back where it was",
                )
                time.sleep(chance.uniform(0, 0.02))
            else:
                # This one falls in the start, the replay or a fit.
                time.sleep(chance.uniform(0, min(1.0, seconds)))
            process.kill()
            self.finish(process, -signal.SIGKILL)
        self.release()

        self.study(*settings)
        self.assertEqual(self.draws(), self.draws("unbroken"))
        self.assertGreater(self.summary()["reused_runs"], runs / 2)
        self.assertLessEqual(len(self.lines("starts")), runs + KILLS * JOBS)

    def recorded(self):
        return sum(line.startswith('{"at"') for line in self.lines("out/runs.jsonl"))

    def test_an_exact_method(self):
        self.kill_and_resume("mixture-rml")

    def test_the_emulator(self):
        self.kill_and_resume("emulated-rml", "sampler.emulate=true")

    def test_the_ensemble(self):
        self.kill_and_resume("ensemble-rml", "sampler.max_runs=200")


if __name__ == "__main__":
    unittest.main()
