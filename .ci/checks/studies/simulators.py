"""Calibrates the real programs of examples/simulators."""

import json
import unittest

from harness import CHECKOUT, StudyCase

EXAMPLES = CHECKOUT / "examples/simulators"
MEASUREMENTS = CHECKOUT.parent / "shared/problems/real"

# The truth is like one draw from the posterior. Of six, one lies farther out once in 2,600 data sets.
STANDARD_DEVIATIONS = 4


class Simulators(StudyCase):
    def calibrate(self, example, *settings):
        print(self.study(*settings, problem=EXAMPLES / example / "problem.yaml", jobs=2), flush=True)
        self.assertEqual(self.summary()["verdict"], "trusted")
        return self.summary()

    def assert_recovers(self, example, truth):
        found = self.calibrate(example)["parameters"]
        for name, value in truth.items():
            error = abs(found[name]["mean"] - value)
            self.assertLess(error, STANDARD_DEVIATIONS * found[name]["sd"], name)
            self.assertLess(found[name]["sd"], 0.1 * value, f"the data must determine {name}")

    def test_modflow_agrees_with_theis_on_the_oude_korendijk_test(self):
        theis = json.loads((MEASUREMENTS / "oude-korendijk.reference.json").read_text())
        summary = self.calibrate(
            "modflow", f"observations.file={MEASUREMENTS / 'oude-korendijk.csv'}", "sampler.ess=1000"
        )
        self.assertLessEqual(summary["model_runs"], 200)
        for name, reference in theis["parameters"].items():
            mean = summary["parameters"][name]["mean"]
            self.assertLess(abs(mean - reference["mean"]), reference["sd"], name)

    def test_ngspice_recovers_its_components(self):
        self.assert_recovers("ngspice", {"R": 22, "L": 4.7e-3, "C": 1e-7})

    def test_opm_flow_recovers_its_permeabilities(self):
        self.assert_recovers("opm-flow", {"upper": 400, "middle": 60, "lower": 150})


if __name__ == "__main__":
    unittest.main()
