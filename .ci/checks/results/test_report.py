import os
import tempfile
import unittest
from pathlib import Path

import browser

RESULTS = Path(os.environ["RESULTS"])
ALWAYS = {"marginals", "pairs", "fit", "residuals"}
# The sections that must hold a plot.
PLOTS = {
    "paper-2": ALWAYS | {"sampling"},
    "two-decays": ALWAYS | {"sampling"},
    "pumping-test": ALWAYS | {"sampling"},
    "odd-names": ALWAYS,
    "failures": ALWAYS | {"sampling", "failures"},
    "field": ALWAYS | {"fields"},
    "forecasts": ALWAYS | {"forecasts", "sampling"},
    "ensemble": ALWAYS | {"forecasts", "exhibits"},
    "forecasts/scenario": {"forecasts", "fit"},
}
# For each figure, its section and whether it takes room and has marks between its axes.
FIGURES = """
return [...document.querySelectorAll('svg.figure')].map(figure => [
  figure.closest('section').id,
  figure.getBoundingClientRect().width > 100 && figure.getBoundingClientRect().height > 60
    && [...figure.querySelectorAll('svg svg > *')].some(mark => mark.getBBox().height > 0)])
"""


class ReportTest(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.browser = cls.enterClassContext(browser.start())

    def show(self, name, view=browser.LIGHT):
        self.assertEqual(browser.show(self.browser, RESULTS / name / "report.html", view), [])

    def texts(self, selector):
        return self.browser.execute_script(
            "return [...document.querySelectorAll(arguments[0])].map(node => node.textContent)",
            selector,
        )

    def test_every_view_has_its_plots_and_fits_the_window(self):
        for name, sections in PLOTS.items():
            for view in (browser.LIGHT, browser.DARK, browser.PHONE, browser.PRINT):
                with self.subTest(name=name, view=view.name):
                    self.show(name, view)
                    figures = self.browser.execute_script(FIGURES)
                    self.assertLessEqual(sections, {section for section, _ in figures})
                    self.assertEqual([section for section, drawn in figures if not drawn], [])
                    self.assertRegex(self.texts("h2")[0], "^Verdict: ")
                    width, paper = self.browser.execute_script(
                        "return [document.documentElement.scrollWidth,"
                        " getComputedStyle(document.body).backgroundColor]"
                    )
                    self.assertLessEqual(width, view.width)
                    self.assertEqual(paper == "rgb(255, 255, 255)", view != browser.DARK)

    def test_separate_modes_show_their_masses(self):
        self.show("two-decays")
        masses = self.texts("#pairs tbody td:nth-child(2)")
        self.assertAlmostEqual(sum(float(mass.strip("%")) for mass in masses[:2]), 100, delta=2)
        self.assertLessEqual(set(masses[:2]), set(self.texts("#pairs .tag")))
        self.show("paper-2")
        self.assertGreater(len(self.texts("#pairs circle.ring")), 50)

    def test_a_field_has_maps_of_its_mean_its_sd_and_draws(self):
        self.show("field")
        self.assertEqual(
            self.texts("#fields .title"),
            ["Mean", "Standard deviation", "Draw 1", "Draw 2", "Draw 3"],
        )

    def test_forecasts_lead_with_their_risk_their_drivers_and_the_worth_of_the_data(self):
        self.show("forecasts")
        self.assertEqual(self.texts("section > h2")[:3], ["Forecasts", "Fit to the data", "Residuals"])
        (chance,) = self.texts(".chance")
        self.assertRegex(chance, r"^later is below 12.5 with a probability of \d+% ± \d%")
        self.assertEqual(self.texts("#forecasts h3"), ["soon", "later"])
        self.assertEqual(len(self.texts("#forecasts .bars.prior:not(i)")), 2)
        self.assertEqual(self.texts(".drivers th")[0], "trend")
        self.assertEqual(self.texts(".worth th")[:3], ["late", "early", "With all data"])
        self.assertEqual(sorted(self.texts(".misfit tbody th")), ["early", "late"])
        self.show("forecasts/scenario")
        self.assertEqual(self.texts(".kicker"), ["Prediction report"])
        self.assertEqual(len(self.texts(".chance")), 1)

    def test_names_show_as_text(self):
        self.show("odd-names")
        self.assertEqual(self.browser.title, "</title></script><b>x")
        self.assertEqual(
            self.texts("#parameters tbody th"), ["</script><b>x", '"><img src=x> m²/d', "draw"]
        )
        self.assertIn("</script><b>x", self.texts("#marginals .title"))
        self.assertEqual(self.texts("#forecasts > .table tbody th"), ["</svg><b>forecast"])
        self.assertEqual(self.texts("b, script, img"), [])

    def test_errors_and_requests_would_be_noticed(self):
        # A browser of its own, since Chromium may repeat a page's console for the next page.
        with tempfile.TemporaryDirectory() as folder, browser.start() as own:
            page = Path(folder, "faulty.html")
            page.write_text('<img src="absent.png"><svg><path d="MNaN 0"/></svg>')
            complaints = "\n".join(browser.show(own, page, browser.LIGHT))
        self.assertRegex(complaints, "request: .*absent.png")
        self.assertRegex(complaints, "console: .*NaN")
