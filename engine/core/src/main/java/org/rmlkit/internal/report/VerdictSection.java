package org.rmlkit.internal.report;

import java.util.LinkedHashMap;
import java.util.Map;
import org.rmlkit.internal.answer.Answer;
import org.rmlkit.internal.answer.Assessment;
import org.rmlkit.internal.answer.Verdict;
import org.rmlkit.internal.results.content.Digits;
import org.rmlkit.internal.results.content.Results;

/** The top of the report: whether to believe it, and what to do next. */
final class VerdictSection {
  private VerdictSection() {}

  static void add(Results results, Page page) {
    Assessment assessment = results.answer().assessment();
    String kind = results.finished() ? "Calibration report" : "Interim calibration report";
    page.element("p", "kicker", results.isPrediction() ? "Prediction report" : kind);
    page.element("h1", "", results.problem().name());
    page.box("verdict " + assessment.verdict().key(), () -> addVerdict(results, page));
    if (!assessment.warnings().isEmpty()) {
      page.box(
          "verdict warnings",
          () -> {
            page.element("h2", "", "Check the problem itself");
            page.list(assessment.warnings());
          });
    }
    page.facts(facts(results));
  }

  private static void addVerdict(Results results, Page page) {
    Assessment assessment = results.answer().assessment();
    page.element("h2", "", "Verdict: " + assessment.verdict().key());
    if (results.drawCount() == 0) {
      page.paragraph("There are no draws, so this report shows no posterior.");
    } else {
      page.paragraph(
          results.isPrediction() ? results.answer().methodReason() : meaning(results.answer()));
    }
    results.worth().caveat().ifPresent(caveat -> page.element("p", "caveat", caveat));
    if (!assessment.reasons().isEmpty()) {
      page.subheading("Why, and what to do next");
      page.list(assessment.reasons());
    } else if (assessment.verdict() == Verdict.TRUSTED && !results.isPrediction()) {
      page.subheading("What to do next");
      page.paragraph(
          (assessment.warnings().isEmpty() ? "" : "Read the warnings below. ")
              + "Check that the residuals show no pattern that the model misses. Then quote the"
              + " intervals, or carry the draws in draws.csv into further calculations.");
    }
  }

  private static String meaning(Answer answer) {
    return switch (answer.assessment().verdict()) {
      case TRUSTED ->
          (answer.predictions().areEmulated()
                  ? "The draws come from an emulator, a fast stand-in for the model, which fresh runs of the model have confirmed."
                  : "The method is exact, it finished, and its checks passed.")
              + " The results hold for the model, the priors and the measurement errors as they were stated.";
      case DOUBTFUL ->
          "The sampling stopped short or failed a check. Do not rely on these results yet.";
      case APPROXIMATE ->
          "The method is not exact. These results may be biased, however many draws there are.";
    };
  }

  private static Map<String, String> facts(Results results) {
    Answer answer = results.answer();
    Map<String, String> facts = new LinkedHashMap<>();
    facts.put("Parameters", Digits.count(results.sampledEntries().length));
    if (!results.isPrediction()) {
      facts.put("Observations", Digits.count(results.problem().fittedRows().length));
      facts.put("Method", answer.method());
    }
    facts.put("Effective draws", Digits.count(answer.assessment().ess()));
    facts.put("Model runs", Digits.count(answer.runs().modelRuns()));
    facts.put("Time", Digits.duration(answer.seconds()));
    return facts;
  }
}
