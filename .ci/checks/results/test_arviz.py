import contextlib
import csv
import json
import os
import re
import unittest
from pathlib import Path

import arviz
import numpy

RESULTS = Path(os.environ["RESULTS"])
CHECKOUT = Path(__file__).parents[3]


def load(name, **options):
    summary = json.loads((RESULTS / name / "summary.json").read_text("utf-8"))
    return arviz.from_netcdf(RESULTS / name / "posterior.nc", **options), summary


class ArvizTest(unittest.TestCase):
    def test_means_and_sds_agree_with_the_summary(self):
        for folder in sorted(RESULTS.iterdir()):
            for engine in ("h5netcdf", "netcdf4"):
                with self.subTest(name=folder.name, engine=engine):
                    data, summary = load(folder.name, engine=engine)
                    self.assertEqual(data.posterior.sizes["chain"], summary["chains"])
                    found = {}
                    for name, variable in data.posterior.data_vars.items():
                        self.assertEqual(variable.dims[:2], ("chain", "draw"))
                        name = variable.attrs.get("long_name", name)
                        draws = variable.values.reshape(summary["draws"], -1)
                        for index, column in enumerate(draws.T):
                            entry = f"{name}[{index}]" if variable.ndim > 2 else name
                            found[entry] = [column.mean(), column.std(ddof=1)]
                    self.assertEqual(found.keys(), summary["parameters"].keys())
                    for entry, ours in summary["parameters"].items():
                        numpy.testing.assert_allclose(
                            found[entry], [ours["mean"], ours["sd"]], rtol=1e-9
                        )

    def test_the_data_and_their_replicates_are_there(self):
        data, _ = load("pumping-test")
        with open(RESULTS / "pumping-test/predictions.csv", encoding="utf-8") as file:
            rows = [row for row in csv.DictReader(file) if row["observed"]]
        observed = data.observed_data["y"]
        self.assertEqual(list(observed["observation"].values), [row["name"] for row in rows])
        self.assertEqual(list(observed.values), [float(row["observed"]) for row in rows])

        replicates = data.posterior_predictive["y"].values[0]
        sds = numpy.hypot([float(row["sd"]) for row in rows], 0.03)
        errors = (replicates - [float(row["mean"]) for row in rows]) / sds
        # Six standard errors: the 48 comparisons together fail one time in ten million.
        self.assertLess(abs(errors.mean(axis=0)).max(), 6 / len(errors) ** 0.5)
        self.assertLess(abs(errors.std(axis=0) - 1).max(), 6 / (2 * len(errors)) ** 0.5)

    def test_a_chain_can_be_selected_from_every_group(self):
        data, summary = load("forecasts")
        self.assertGreater(summary["chains"], 1)
        chain = data.sel(chain=summary["chains"] - 1)
        for group in ("posterior_predictive", "log_likelihood", "predictions"):
            self.assertEqual(list(chain[group]["draw"]), list(chain.posterior["draw"]))
        level, trend = chain.posterior["level"], chain.posterior["trend"]
        later = chain.predictions["y"].sel(forecast="later")
        numpy.testing.assert_allclose(later, level + 10 * trend)
        # The first datum, at t = 0, is 15.2 ± 0.4.
        numpy.testing.assert_allclose(
            chain.log_likelihood["y"][:, 0],
            -(((level - 15.2) / 0.4) ** 2) / 2 - numpy.log(0.4 * (2 * numpy.pi) ** 0.5),
        )

    def test_leave_one_out_matches_its_closed_form(self):
        data, _ = load("forecasts")
        times = numpy.arange(8)
        precision = numpy.linalg.inv(1 + 0.25 * numpy.outer(times, times) + 0.16 * numpy.eye(8))
        pulls, own = precision @ (data.observed_data["y"].values - 15), numpy.diag(precision)
        exact = numpy.log(own / (2 * numpy.pi)) / 2 - pulls**2 / own / 2
        # No weight's sd is above its mean here, so a term's error is under 1/√2000 = 0.022; five
        # of those are passed by one of eight terms five times in a million.
        numpy.testing.assert_allclose(arviz.loo(data, pointwise=True).elpd_i, exact, atol=0.11)

    def test_a_field_is_indexed_by_row_and_then_column(self):
        means = load("field")[0].posterior["k"].mean(("chain", "draw")).values
        self.assertEqual(means.shape, (4, 6))
        numpy.testing.assert_allclose(means[[0, 3], 5], 20, atol=1)

    def test_odd_names_survive(self):
        data, _ = load("odd-names")
        names = list(data.observed_data["observation"].values)
        self.assertEqual(names, ["<b>one", "=1+1, &lt;µ"])

    def test_the_documented_snippet_runs(self):
        page = (CHECKOUT / "docs/results.md").read_text("utf-8")
        (snippet,) = re.findall(r"```python\n(.*?)```", page, re.DOTALL)
        with contextlib.chdir(RESULTS):
            exec(snippet.replace("problem.out", "pumping-test"), {})

    def test_arviz_measures_an_ess(self):
        """Prints the figures that docs/results.md quotes."""
        for name in ("pumping-test", "two-decays", "paper-2", "failures"):
            data, summary = load(name)
            sampled = [key for key, entry in summary["parameters"].items() if not entry["fixed"]]
            theirs = min(float(ess) for ess in arviz.ess(data, var_names=sampled).data_vars.values())
            print(f"{name}: {summary['draws']} rows, ESS {summary['ess']:.0f}, ArviZ {theirs:.0f}")
            # Repeats lie side by side, so ArviZ does not count them as independent draws.
            self.assertTrue(1 / 3 < theirs / summary["ess"] < 3)
