"""What a site does to a study, on the real Slurm that slurm.sh has started."""

import shlex
import signal
import threading
import unittest

from harness import RMLKIT, SIMULATOR, StudyCase, wait_until
from slurm import CLUSTER, SMALL, queue, slurm


def launcher(more):
    return f"model.launcher={{type: slurm, poll: 0.3, file_wait: 5, {more}}}"


def partition(state):
    slurm("scontrol", "update", "PartitionName=test", f"State={state}")


class Site(StudyCase):
    def read_until(self, process, text):
        seen = ""
        deadline = threading.Timer(120, process.kill)
        deadline.start()
        self.addCleanup(deadline.cancel)
        for line in process.stdout:
            seen += line
            if text in line:
                return line
        self.fail(f"rmlkit ended without saying '{text}':\n{seen}")

    def test_a_study_inside_an_array_job_passes_on_nothing_of_it(self):
        self.write("simulate.sh", SIMULATOR + 'env > "$CONTROL/variables"\n')
        words = [RMLKIT, "eval", "problem.yaml", "--set", launcher("memory: 50M")]
        line = f"CONTROL=$PWD LC_ALL=C.UTF-8 {shlex.join(words)} > said 2>&1; echo $? > status"
        outer = ["--array=3", "--mem-per-cpu=100", "--output=/dev/null", f"--chdir={self.folder}"]
        slurm("sbatch", *outer, f"--wrap={line}")
        wait_until(lambda: self.lines("status"), "the outer job has ended")

        self.assertEqual(self.lines("status"), ["0"], self.lines("said"))
        self.assertIn("SLURM_MEM_PER_NODE=50", self.lines("variables"))
        inherited = ("SLURM_MEM_PER_CPU", "SLURM_ARRAY")
        self.assertFalse([line for line in self.lines("variables") if line.startswith(inherited)])

    def test_a_partition_that_is_drained_for_a_while_costs_nothing(self):
        expected = self.unbroken(*SMALL)
        self.addCleanup(partition, "UP")
        process = self.start_held(*CLUSTER, after=0, jobs=100)
        partition("DRAIN")
        self.release()
        self.assertIn("inactive or drain", self.read_until(process, "waits and tries again"))
        partition("UP")

        self.finish(process)
        self.assertEqual(self.draws(), expected)
        self.assertEqual(self.repeated_runs(), 0)

    def test_a_partition_that_stays_drained_ends_the_study(self):
        self.addCleanup(partition, "UP")
        process = self.start_held(*SMALL, launcher("refusal_wait: 1"), after=0, jobs=100)
        partition("DRAIN")
        self.release()
        self.read_until(process, "longer than 'refusal_wait'")
        self.assertNotEqual(process.wait(60), 0)

    def test_a_job_that_cannot_start_is_explained(self):
        for settings, reason in (
            ("partition: short, time: 10", "PartitionTimeLimit"),
            ("arguments: [--hold]", "JobHeldUser"),
        ):
            process = self.start(*SMALL, launcher(settings))
            self.read_until(process, f"Slurm's reason: {reason}.")
            process.send_signal(signal.SIGINT)
            self.finish(process, 130)
            wait_until(lambda: not queue(), "the job is cancelled")


if __name__ == "__main__":
    unittest.main()
