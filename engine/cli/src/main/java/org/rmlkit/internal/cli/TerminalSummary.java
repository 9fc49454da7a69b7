package org.rmlkit.internal.cli;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.rmlkit.internal.answer.Answer;
import org.rmlkit.internal.answer.Assessment;
import org.rmlkit.internal.answer.RunTally;
import org.rmlkit.internal.results.content.Chance;
import org.rmlkit.internal.results.content.Digits;
import org.rmlkit.internal.results.content.ForecastSummary;
import org.rmlkit.internal.results.content.Histogram;
import org.rmlkit.internal.results.content.Results;
import org.rmlkit.internal.results.content.Rounded;
import org.rmlkit.internal.study.folder.ResultFile;

/** The parameters, the forecasts and the verdict, on one screen. */
final class TerminalSummary {
  /** One less than a classic screen, for the prompt. */
  private static final int SCREEN_LINES = 23;

  /** However long the verdict, the screen may scroll rather than show fewer parameters. */
  private static final int FEWEST_ROWS = 4;

  /** This leaves room for as many parameters and a short verdict. */
  private static final int MOST_FORECASTS = 6;

  /** A prediction shows no parameters, so its forecasts have their room too. */
  private static final int MOST_PREDICTED = 14;

  /** Fewer show no shape. */
  private static final int FEWEST_BINS = 8;

  /** A quarter of the line. */
  private static final int MOST_BINS = 20;

  /** A name and a value of this length leave room on a line for the probability. */
  private static final int LONGEST_WORD = 28;

  private static final int AROUND_BARS = "  ".length() + " log".length();
  private static final String BARS = " ▁▂▃▄▅▆▇█";

  /** A row of a table, whose picture is made for a number of bins. */
  private record Line(String name, Rounded figures, IntFunction<String> picture) {}

  private TerminalSummary() {}

  static void print(Results results, Path folder, boolean withReport, PrintWriter out) {
    List<String> below = new ArrayList<>();
    results.worth().caveat().ifPresent(caveat -> below.addAll(Terminal.wrap("", caveat)));
    below.addAll(Terminal.fill("", facts(results)));
    Assessment assessment = results.answer().assessment();
    below.add("Verdict: " + assessment.verdict().key());
    assessment.reasons().forEach(reason -> below.addAll(Terminal.wrap("  - ", reason)));
    assessment.warnings().forEach(warning -> below.addAll(Terminal.wrap("Warning: ", warning)));
    FailureRegion.describe(results).ifPresent(where -> below.addAll(Terminal.wrap("", where)));
    below.add(
        Terminal.printable(
            withReport
                ? "Results and report: " + ResultFile.REPORT.in(folder)
                : "Results: " + folder));

    out.println(Terminal.shortened(results.problem().name(), Terminal.WIDTH));
    out.println();
    List<String> tables = new ArrayList<>();
    boolean hasForecasts =
        results.answer().predictions().values().length > 0 && !results.forecasts().isEmpty();
    if (hasForecasts) {
      tables.addAll(forecasts(results, results.isPrediction() ? MOST_PREDICTED : MOST_FORECASTS));
      tables.add("");
    }
    if (results.drawCount() == 0) {
      tables.addAll(List.of("There are no draws.", ""));
    } else if (!results.isPrediction()) {
      // The title, the header and two blank lines take four.
      int room = SCREEN_LINES - below.size() - tables.size() - 4;
      tables.add(0, "");
      tables.addAll(0, parameters(results, Math.max(FEWEST_ROWS, room)));
    }
    tables.forEach(out::println);
    below.forEach(out::println);
  }

  private static List<String> parameters(Results results, int room) {
    int free = results.sampledEntries().length;
    List<Line> lines = new ArrayList<>();
    int[] shown = results.leadingEntries(free > room ? room - 1 : room);
    int[] discrete = Arrays.stream(shown).filter(results.problem()::isDiscrete).toArray();
    for (int entry :
        Arrays.stream(shown).filter(each -> !results.problem().isDiscrete(each)).toArray()) {
      String scale = results.problem().priors().get(entry).logScale() ? " log" : "";
      lines.add(
          new Line(
              results.entryNames().get(entry),
              Rounded.of(results.entries().get(entry), results.ess(entry)),
              bins -> bars(Histogram.ofEntry(results, entry, bins)) + scale));
    }
    List<String> table = table(results, "parameter", lines, free - discrete.length);
    table.addAll(
        1 + lines.size(),
        Arrays.stream(discrete).mapToObj(entry -> chances(results, entry)).toList());
    return lines.isEmpty() ? table.subList(1, table.size()) : table;
  }

  /** Lists a discrete entry's values, the likeliest first, as far as a line has room. */
  private static String chances(Results results, int entry) {
    List<Chance> all = Chance.of(results, entry);
    String lead = Terminal.shortened(results.entryNames().get(entry), LONGEST_WORD) + " is ";
    if (!results.worth().showsSpread()) {
      return lead + Terminal.shortened(Chance.likeliest(all, 1).get(0).text(), LONGEST_WORD);
    }
    List<String> parts = new ArrayList<>();
    for (Chance chance : Chance.likeliest(all, all.size())) {
      String part =
          Terminal.shortened(chance.text(), LONGEST_WORD)
              + " ("
              + Digits.percent(chance.probability())
              + ")";
      if ((lead + String.join(", ", parts) + ", " + part + ", ...").length() > Terminal.WIDTH) {
        parts.add("...");
        break;
      }
      parts.add(part);
    }
    return lead + String.join(", ", parts);
  }

  private static List<String> forecasts(Results results, int room) {
    int count = results.forecasts().size();
    List<ForecastSummary> shown = results.leadingForecasts(count > room ? room - 1 : room);
    List<Line> lines = new ArrayList<>();
    for (ForecastSummary forecast : shown) {
      double[] values = results.forecastSample(forecast.index());
      lines.add(
          new Line(
              forecast.name(), forecast.rounded(), bins -> bars(Histogram.ofValues(values, bins))));
    }
    List<String> table = table(results, "forecast", lines, count);
    shown.stream()
        .filter(forecast -> !Double.isNaN(forecast.probability()))
        .forEach(forecast -> table.addAll(Terminal.wrap("", forecast.sentence())));
    return table;
  }

  private static List<String> table(Results results, String heading, List<Line> shown, int count) {
    List<List<String>> rows = new ArrayList<>();
    rows.add(List.of(heading, "mean", "sd", "5%", "median", "95%"));
    for (Line line : shown) {
      rows.add(Stream.concat(Stream.of(line.name()), line.figures().cells().stream()).toList());
    }
    List<String> lines = aligned(rows);
    int filled = (int) Math.min(MOST_BINS, 1.5 * Math.sqrt(results.drawCount()));
    int bins =
        Math.max(
            FEWEST_BINS, Math.min(filled, Terminal.WIDTH - lines.get(0).length() - AROUND_BARS));
    for (int i = 0; i < shown.size() && results.worth().showsSpread(); i++) {
      lines.set(i + 1, lines.get(i + 1) + "  " + shown.get(i).picture().apply(bins));
    }
    if (shown.size() < count) {
      lines.add("and " + Digits.count(count - shown.size()) + " more in summary.json");
    }
    return lines;
  }

  /** Sets the numbers flush right, and gives the names what they leave of the line. */
  private static List<String> aligned(List<List<String>> rows) {
    int[] widths = new int[rows.get(0).size()];
    for (List<String> row : rows) {
      for (int column = 0; column < widths.length; column++) {
        widths[column] = Math.max(widths[column], row.get(column).length());
      }
    }
    int left = Terminal.WIDTH - FEWEST_BINS - AROUND_BARS;
    for (int column = 1; column < widths.length; column++) {
      left -= 2 + widths[column];
    }
    int nameWidth = Math.min(widths[0], Math.max(12, left));
    List<String> lines = new ArrayList<>();
    for (List<String> row : rows) {
      String name = Terminal.shortened(row.get(0), nameWidth);
      StringBuilder line = new StringBuilder(name);
      line.append(" ".repeat(nameWidth - name.codePointCount(0, name.length())));
      for (int column = 1; column < widths.length; column++) {
        String cell = row.get(column);
        line.append(" ".repeat(2 + widths[column] - cell.length())).append(cell);
      }
      lines.add(line.toString());
    }
    return lines;
  }

  private static String bars(Histogram histogram) {
    StringBuilder bars = new StringBuilder();
    for (double density : histogram.densities()) {
      int height = (int) Math.round(density / histogram.peak() * (BARS.length() - 1));
      bars.append(BARS.charAt(density > 0 ? Math.max(1, height) : 0));
    }
    return bars.toString();
  }

  /** Returns phrases, each of which stays on one line. */
  private static List<String> facts(Results results) {
    Answer answer = results.answer();
    RunTally runs = answer.runs();
    List<String> kinds = new ArrayList<>();
    addCount(kinds, runs.reusedRuns(), "reused");
    addCount(kinds, runs.failedRuns(), "failed");
    addCount(kinds, runs.incompleteRuns(), "not completed");
    List<String> facts = new ArrayList<>();
    facts.add(answer.method() + ": ESS " + Digits.count(answer.assessment().ess()));
    facts.add("from " + Digits.count(runs.modelRuns(), "model run"));
    if (!kinds.isEmpty()) {
      facts.add("(" + String.join(", ", kinds) + ")");
    }
    if (runs.gradientRuns() > 0) {
      facts.add("and " + Digits.count(runs.gradientRuns(), "derivative call"));
    }
    facts.add("in " + Digits.duration(answer.seconds()) + ".");
    answer.acceptance().ifPresent(rate -> facts.add("Acceptance " + Digits.percent(rate) + "."));
    answer
        .logEvidence()
        .ifPresent(log -> facts.add("Log evidence " + Digits.toPlace(log, -2) + "."));
    if (answer.modes().size() > 1) {
      String heaviest = Digits.percent(answer.modes().get(0).mass());
      facts.add(
          Digits.count(answer.modes().size(), "mode") + ", the heaviest with " + heaviest + ".");
    }
    return facts;
  }

  private static void addCount(List<String> parts, long count, String kind) {
    if (count > 0) {
      parts.add(Digits.count(count) + " " + kind);
    }
  }
}
