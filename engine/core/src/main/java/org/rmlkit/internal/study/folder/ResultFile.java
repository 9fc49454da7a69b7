package org.rmlkit.internal.study.folder;

import java.io.IOException;
import java.nio.file.Path;
import org.rmlkit.internal.report.HtmlReport;
import org.rmlkit.internal.results.AnswerWriter;
import org.rmlkit.internal.results.CsvFiles;
import org.rmlkit.internal.results.PosteriorNetCdf;
import org.rmlkit.internal.results.SummaryJson;
import org.rmlkit.internal.results.content.Results;

/** The files of a set of results, in the order that they are put in place. */
public enum ResultFile {
  ANSWER("answer.bin", false, AnswerWriter::write),
  DRAWS("draws.csv", false, CsvFiles::writeDraws),
  PROPOSALS("proposals.csv", false, CsvFiles::writeProposals),
  PREDICTIONS("predictions.csv", true, CsvFiles::writePredictions),
  FORECASTS("forecasts.csv", true, CsvFiles::writeForecasts),
  POSTERIOR("posterior.nc", true, PosteriorNetCdf::write),
  REPORT("report.html", true, HtmlReport::write),
  /** Last, so that whoever waits for it finds the others. */
  SUMMARY("summary.json", false, SummaryJson::write);

  @FunctionalInterface
  private interface Format {
    void write(Results results, Path file) throws IOException;
  }

  private final String fileName;
  private final boolean partOfReport;

  @SuppressWarnings("ImmutableEnumChecker") // Each is a static method.
  private final Format format;

  ResultFile(String fileName, boolean partOfReport, Format format) {
    this.fileName = fileName;
    this.partOfReport = partOfReport;
    this.format = format;
  }

  /** Returns this file's path in a folder. */
  public Path in(Path folder) {
    return folder.resolve(fileName);
  }

  String fileName() {
    return fileName;
  }

  boolean isWanted(boolean withReport) {
    return withReport || !partOfReport;
  }

  /** Tells whether these results have anything to put in this file. */
  boolean appliesTo(Results results) {
    return switch (this) {
      case FORECASTS -> results.hasForecastDraws();
      case PROPOSALS, POSTERIOR -> !results.isPrediction();
      default -> true;
    };
  }

  void write(Results results, Path folder) throws IOException {
    format.write(results, in(folder));
  }
}
