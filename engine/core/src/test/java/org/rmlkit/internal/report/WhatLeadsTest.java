package org.rmlkit.internal.report;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.rmlkit.Problem;

/** What a report shows first of a set-up with many series and parameters that say nothing. */
class WhatLeadsTest {
  private static final int WELLS = 30;
  private static final int TIMES = 4;

  @TempDir Path folder;

  /** Only the last well but one is measured, and the forecast is the last row of all. */
  private String report(IntFunction<String> nameOfRow, int tied) throws IOException {
    Problem.Builder problem =
        Problem.builder().parameter("a", "normal", Map.of("mean", 1, "sd", 1));
    for (int copy = 0; copy < tied; copy++) {
      problem.parameter(Map.of("name", "copy" + copy, "tied", Map.of("to", "a")));
    }
    for (int row = 0; row < WELLS * TIMES; row++) {
      Map<String, Object> keys =
          new HashMap<>(
              Map.of(
                  "name", nameOfRow.apply(row), "group", "w" + row / TIMES, "obsval", row / 7.0));
      keys.putAll(row / TIMES == WELLS - 2 ? Map.of("value", 1, "sd", 0.5) : Map.of());
      problem.observations(keys);
    }
    problem
        .forecast(nameOfRow.apply(WELLS * TIMES - 1))
        .model("formula", Map.of("expression", "a"))
        .sampler("ess", 50)
        .build()
        .run()
        .save(folder);
    return Files.readString(folder.resolve("report.html"));
  }

  private static List<String> found(String page, String section, String pattern) {
    int start = page.indexOf("<section id=\"" + section + "\"");
    return Pattern.compile(pattern)
        .matcher(page.substring(start, page.indexOf("</section>", start)))
        .results()
        .map(match -> match.group(1))
        .toList();
  }

  @Test
  void theFittedSeriesAndTheForecastLeadAndRunOverTheirOrder() throws IOException {
    String page = report(row -> "row" + row, 0);
    assertThat(page).containsSubsequence("id=\"forecasts\"", "id=\"fit\"", "id=\"parameters\"");
    assertThat(found(page, "forecasts", "<h3>(.*?)<")).containsExactly("row119");
    assertThat(found(page, "fit", "class=\"title\">(.*?)<")).startsWith("w28", "w29");
    assertThat(found(page, "fit", "class=\"label middle\">(.*?)<"))
        .containsOnly("order in the series");
  }

  @Test
  void datesInTheNamesGiveTheAxisAndTiedCopiesStayOutOfTheTables() throws IOException {
    String page = report(row -> "w" + row / TIMES + "_" + (2016 + row % TIMES) + "0131", 120);
    assertThat(found(page, "fit", "class=\"label middle\">(.*?)<")).containsOnly("date");
    assertThat(found(page, "parameters", "scope=\"row\">(.*?)<")).containsExactly("a");
    assertThat(page).contains("copy2, and 117 more").doesNotContain("id=\"pairs\"");
  }
}
