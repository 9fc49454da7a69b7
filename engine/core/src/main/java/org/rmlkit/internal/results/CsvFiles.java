package org.rmlkit.internal.results;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.rmlkit.internal.answer.Proposals;
import org.rmlkit.internal.problem.observations.Censoring;
import org.rmlkit.internal.results.content.PriorCurve;
import org.rmlkit.internal.results.content.Results;
import org.rmlkit.internal.results.content.Statistics;
import org.rmlkit.internal.results.content.ValueKind;

/** Writes draws.csv, forecasts.csv, proposals.csv and predictions.csv. */
public final class CsvFiles {
  /** About a millisecond of formatting, which outweighs handing it to a thread. */
  private static final int CELLS_PER_BLOCK = 8192;

  /** Some 10 MB of text in memory. */
  private static final int BLOCKS_AT_ONCE = 64;

  /** Appends one line, without its end. Each block has its own, and calls it in order. */
  @FunctionalInterface
  private interface LineFormat {
    void append(int row, StringBuilder text);
  }

  private CsvFiles() {}

  public static void writeDraws(Results results, Path file) throws IOException {
    double[][] rows = results.answer().draws().rows();
    List<ValueKind> kinds = kindsOf(results);
    write(file, results.entryNames(), rows.length, () -> new DrawFormat(rows, kinds));
  }

  public static void writeForecasts(Results results, Path file) throws IOException {
    double[][] rows = results.answer().predictions().forecasts();
    write(
        file,
        results.problem().forecastNames(),
        rows.length,
        () -> new DrawFormat(rows, List.of()));
  }

  /** Copies the text of a draw that repeats the one before, as rejected proposals make them. */
  private static final class DrawFormat implements LineFormat {
    private final double[][] rows;
    private final List<ValueKind> kinds;
    private int start;
    private int end;

    DrawFormat(double[][] rows, List<ValueKind> kinds) {
      this.kinds = kinds;
      this.rows = rows;
    }

    @Override
    public void append(int row, StringBuilder text) {
      if (end > 0 && Arrays.equals(rows[row], rows[row - 1])) {
        text.append(text.substring(start, end));
      } else {
        start = text.length();
        appendValues(text, rows[row], kinds);
        end = text.length();
      }
    }
  }

  public static void writeProposals(Results results, Path file) throws IOException {
    Proposals proposals = results.answer().proposals();
    List<Proposals.Row> rows = proposals.rows();
    boolean withParameters =
        rows.isEmpty() || rows.stream().anyMatch(row -> row.parameters().length > 0);
    List<String> header = new ArrayList<>(withParameters ? results.entryNames() : List.of());
    List<ValueKind> kinds = kindsOf(results);
    String unknownParameters = ",".repeat(header.size());
    addUnique(header, "log_weight");
    if (proposals.hasAcceptance()) {
      addUnique(header, "accepted");
      addUnique(header, "chain");
    }
    LineFormat format =
        (index, text) -> {
          Proposals.Row row = rows.get(index);
          if (row.parameters().length > 0) {
            appendValues(text, row.parameters(), kinds);
            text.append(',');
          } else {
            text.append(unknownParameters);
          }
          text.append(Csv.number(row.logWeight()));
          if (proposals.hasAcceptance()) {
            text.append(row.accepted() ? ",1," : ",0,").append(row.chain());
          }
        };
    write(file, header, rows.size(), () -> format);
  }

  public static void writePredictions(Results results, Path file) throws IOException {
    List<Statistics> predictions = results.predictions();
    List<Censoring> censorings = results.problem().censorings();
    boolean anyCensored = censorings.stream().anyMatch(side -> side != Censoring.NONE);
    LineFormat format =
        (row, text) -> {
          Statistics model = predictions.get(row);
          text.append(Csv.text(results.problem().observationNames().get(row))).append(',');
          appendNumbers(
              text,
              results.problem().observed()[row],
              model.mean(),
              model.sd(),
              model.q05(),
              model.q50(),
              model.q95());
          if (anyCensored) {
            Censoring side = censorings.get(row);
            text.append(',')
                .append(side == Censoring.NONE ? "" : side.name().toLowerCase(Locale.ROOT));
          }
        };
    List<String> header =
        new ArrayList<>(List.of("name", "observed", "mean", "sd", "q05", "q50", "q95"));
    if (anyCensored) {
      header.add("censored");
    }
    write(file, header, predictions.size(), () -> format);
  }

  /** A parameter keeps its name, so a column of ours that has the same one gives way. */
  private static void addUnique(List<String> header, String name) {
    String unique = name;
    while (header.contains(unique)) {
      unique += "_";
    }
    header.add(unique);
  }

  private static void appendNumbers(StringBuilder text, double... numbers) {
    appendValues(text, numbers, List.of());
  }

  private static List<ValueKind> kindsOf(Results results) {
    return results.problem().priors().stream().map(PriorCurve::kind).toList();
  }

  /** Takes the kind of each number, or none if all are continuous. */
  private static void appendValues(StringBuilder text, double[] numbers, List<ValueKind> kinds) {
    for (int i = 0; i < numbers.length; i++) {
      if (i > 0) {
        text.append(',');
      }
      text.append(Csv.value(numbers[i], kinds.isEmpty() ? ValueKind.CONTINUOUS : kinds.get(i)));
    }
  }

  /** Formats blocks of lines on all cores, a few at a time to bound the memory. */
  private static void write(
      Path file, List<String> header, int rowCount, Supplier<LineFormat> formats)
      throws IOException {
    int blockRows = Math.max(1, CELLS_PER_BLOCK / Math.max(1, header.size()));
    int blockCount = (rowCount + blockRows - 1) / blockRows;
    try (OutputStream out = Files.newOutputStream(file)) {
      out.write((Csv.header(header) + "\n").getBytes(UTF_8));
      for (int first = 0; first < blockCount; first += BLOCKS_AT_ONCE) {
        List<byte[]> blocks =
            IntStream.range(first, Math.min(blockCount, first + BLOCKS_AT_ONCE))
                .parallel()
                .map(block -> block * blockRows)
                .mapToObj(from -> lines(formats.get(), from, Math.min(rowCount, from + blockRows)))
                .toList();
        for (byte[] block : blocks) {
          out.write(block);
        }
      }
    }
  }

  private static byte[] lines(LineFormat format, int from, int to) {
    StringBuilder text = new StringBuilder(CELLS_PER_BLOCK * 22);
    for (int row = from; row < to; row++) {
      format.append(row, text);
      text.append('\n');
    }
    return text.toString().getBytes(UTF_8);
  }
}
