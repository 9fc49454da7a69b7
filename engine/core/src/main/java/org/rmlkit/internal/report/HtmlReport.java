package org.rmlkit.internal.report;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.rmlkit.internal.report.plot.Figure;
import org.rmlkit.internal.report.plot.Markup;
import org.rmlkit.internal.results.content.Results;

/** The report: one file without scripts, whose policy forbids every outside request. */
public final class HtmlReport {
  private static final String TEMPLATE =
      """
      <!DOCTYPE html>
      <html lang="en">
      <head>
      <meta charset="utf-8">
      <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; img-src data:">
      <meta name="viewport" content="width=device-width, initial-scale=1">
      <meta name="generator" content="rmlkit">
      <link rel="icon" href="data:,">
      <title>%s</title>
      <style>
      %s%s</style>
      </head>
      <body>
      <main>
      %s</main>
      </body>
      </html>
      """;

  private HtmlReport() {}

  public static void write(Results results, Path file) throws IOException {
    Files.writeString(file, render(results));
  }

  static String render(Results results) {
    Page page = new Page();
    VerdictSection.add(results, page);
    // A study with forecasts was made for them; any other, for its parameters.
    if (results.problem().forecasts().isEmpty()) {
      addParameters(results, page);
      addOutputs(results, page);
    } else {
      addOutputs(results, page);
      addParameters(results, page);
    }
    ExhibitSection.add(results.answer().exhibits(), page);
    if (!results.isPrediction()) {
      SamplingSection.add(results, page);
    }
    RunSections.add(results, page);
    RecipeSection.add(results, page);
    return TEMPLATE.formatted(
        Markup.escape(Markup.shortened(results.problem().name(), 200)),
        Figure.styleSheet(),
        Markup.styleSheet(HtmlReport.class, "report.css"),
        page.html());
  }

  private static void addOutputs(Results results, Page page) {
    if (results.answer().predictions().values().length == 0) {
      return;
    }
    ForecastSection.add(results, page);
    DataLayout layout = DataLayout.of(results.problem());
    FitSection.add(results, layout, page);
    ResidualSection.add(results, layout, page);
  }

  private static void addParameters(Results results, Page page) {
    if (results.drawCount() == 0) {
      return;
    }
    ParameterSections.addTable(results, page);
    if (results.worth().showsSpread() && !results.isPrediction()) {
      ProbabilitySection.add(results, page);
      ArraySection.add(results, page);
      ParameterSections.addMarginals(results, page);
      JointSection.add(results, page);
    }
  }
}
