package org.rmlkit.internal.study.folder;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.rmlkit.internal.study.folder.Samples.at;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.rmlkit.internal.answer.Answer;
import org.rmlkit.internal.answer.Verdict;
import org.rmlkit.internal.problem.ProblemDefinition;
import org.rmlkit.internal.results.content.Results;

class ResultFilesTest {
  @TempDir Path folder;

  private String saveAndReadReport(ProblemDefinition problem, Answer answer) throws IOException {
    FolderStudy.save(Results.of(problem, answer), folder, true);
    return Files.readString(folder.resolve("report.html"));
  }

  @Test
  void predictionsHaveARowForEachDatumAndEachForecast() throws IOException {
    String report =
        saveAndReadReport(
            Samples.problem("x"),
            Samples.answer(Verdict.TRUSTED, "", at(0, 10), at(0, 10), at(2, 30), at(2, 30)));
    assertThat(Files.readAllLines(folder.resolve("predictions.csv")))
        .containsExactly(
            "name,observed,mean,sd,q05,q50,q95",
            "x3,1.0,1.0,1.0,0.0,0.0,2.0",
            "x4,,20.0,11.547005383792515,10.0,20.0,30.0");
    assertThat(folder.resolve("forecasts.csv")).hasContent("x4\n10.0\n10.0\n30.0\n30.0");
    assertThat(report).containsPattern("(?s)id=\"forecasts\".*>x4</th><td>20</td>");
  }

  @ParameterizedTest
  @ValueSource(strings = {"</script><b>x", "\" onload=\"<b>", "]]></style><b>&amp;%s$1\\"})
  void everyTextOfAUserOrAModelStaysText(String text) throws IOException {
    String report =
        saveAndReadReport(
            Samples.problem(text),
            Samples.answer(Verdict.DOUBTFUL, text, at(1, 2), at(3, 5), at(2, 2)));
    String escaped =
        text.replace("&", "&amp;")
            .replace("<", "&lt;")
            .replace(">", "&gt;")
            .replace("\"", "&quot;");
    assertThat(report)
        .doesNotContain("<b>", "\" onload")
        .contains("<h1>" + escaped + "</h1>", "<li>" + escaped + "</li>")
        .contains(escaped + "1</th>", escaped + "4</th>", ">" + escaped + "</th>");
    assertThat(FolderStudy.report(folder).entryNames()).containsExactly(text + "1", text + "2");
  }

  @Test
  void aSampleWorthOneDrawShowsNoSpread() throws IOException {
    String report =
        saveAndReadReport(
            Samples.problem("x"),
            Samples.answer(1.1, Verdict.DOUBTFUL, "why", at(349.1234, 7), at(349.1234, 7)));
    assertThat(report)
        .contains("are withheld", "x1</th><td>349</td><td>n/a</td><td>n/a</td>")
        .contains("x4</th><td>7</td><td>n/a</td><td>n/a</td>")
        .doesNotContain("id=\"marginals\"");
    assertThat(folder.resolve("summary.json"))
        .content(UTF_8)
        .contains("\"sd\": null", "\"0.95\": null")
        .doesNotContain("\"sd\": 0");
    assertThat(folder.resolve("predictions.csv")).content(UTF_8).contains("x4,,7.0,,,7.0,\n");
  }

  static Stream<List<double[]>> awkwardDraws() {
    return Stream.of(
        List.of(),
        List.of(at(1, 2)),
        List.of(at(0, 7), at(0, 7), at(0, 7)),
        List.of(at(1, 1e-300), at(Math.nextUp(1.0), 2e-300), at(1, 0)),
        List.of(at(-1e300, 1), at(1e300, 2), at(0, 1e150)));
  }

  @ParameterizedTest
  @MethodSource("awkwardDraws")
  void anyDrawsGiveEveryFile(List<double[]> draws) throws IOException {
    String report =
        saveAndReadReport(
            Samples.problem("x"),
            Samples.answer(Verdict.DOUBTFUL, "why", draws.toArray(double[][]::new)));
    assertThat(report).contains("Verdict: doubtful").doesNotContain("NaN", "Infinity");
    assertThat(folder.resolve("summary.json")).content(UTF_8).doesNotContain("NaN", "Infinity");
    assertThat(Files.readAllLines(folder.resolve("draws.csv"))).hasSize(1 + draws.size());
  }

  @Test
  void dataAreDrawnOverTheirCovariateByGroupAndCredentialsAreLeftOut() throws IOException {
    Files.writeString(
        folder.resolve("data.csv"),
        """
        well,day,level
        north,2024-01-01,1
        north,2024-03-01,2
        north,2024-06-01,3
        south,2024-01-01,1
        south,2024-04-01,2
        south,2024-06-01,3
        """);
    Path file =
        Files.writeString(
            folder.resolve("wells.yaml"),
            """
            parameters: [{name: w, size: 6, prior: {type: lognormal, median: 1, sigma: 1}}]
            observations: {file: data.csv, value: level, sd: 0.5}
            model: {type: linear}
            """);
    String report =
        saveAndReadReport(
            Samples.read(file, "name=From https://me:hunter2@example.invalid/"),
            Samples.answer(Verdict.TRUSTED, "", at(1, 2, 3, 1, 2, 3), at(2, 3, 4, 2, 3, 4)));
    assertThat(report)
        .contains(">well = north<", ">well = south<", ">2024-04<", ">level<", "w[0] (log scale)");
    assertThat(report.substring(report.indexOf("id=\"settings\"")))
        .contains("rmlkit run wells.yaml --set", "data.csv", "AnalyticPlugin")
        .doesNotContain("hunter2");
  }
}
