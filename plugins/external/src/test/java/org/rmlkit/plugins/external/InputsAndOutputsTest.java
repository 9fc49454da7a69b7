package org.rmlkit.plugins.external;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.rmlkit.spi.Ability;
import org.rmlkit.spi.ForwardModel;
import org.rmlkit.spi.Outcome;
import org.rmlkit.spi.Parameter;

class InputsAndOutputsTest extends ModelTestBase {
  private Outcome readFrom(String text, Object... outputs) throws IOException {
    write("made", text);
    return run(shell("cp made out.csv; cp made out.json", "outputs", List.of(outputs)));
  }

  @Test
  void jsonGoesInAndComesOutInFullPrecisionUnderAnyLocale() {
    context = context("a \"é\"").withParameter("w", 2).withObservations("p", "q");
    Locale before = Locale.getDefault();
    Locale.setDefault(Locale.GERMANY);
    try {
      ForwardModel model =
          shell(
              "cp parameters.json \"$BASE/seen\"; echo $LC_NUMERIC $LC_ALL >> \"$BASE/seen\";"
                  + ANSWER);
      assertThat(values(model.evaluate(new double[] {1 / 3.0, 2, 1e-9}))).containsExactly(1, 2);
    } finally {
      Locale.setDefault(before);
    }
    assertThat(read("seen"))
        .isEqualTo("{\"a \\\"\\u00e9\\\"\": 0.3333333333333333, \"w\": [2.0, 1.0E-9]}\nC\n");
  }

  @Test
  void scalingTiesAndRoundingReachTheSimulatorAndTheHost() throws IOException {
    write("deck.tpl", "ptf #\n#A  # #b      # #twin   #\n");
    ForwardModel model =
        shell(
            "cp sub/deck \"$BASE/seen\";" + ANSWER,
            "inputs",
            List.of(Map.of("template", "deck.tpl", "file", "sub\\deck")),
            "scaling",
            Map.of("a", Map.of("scale", 10, "offset", 1), "twin", Map.of("of", "b", "scale", 3)));
    double[] parameters = {0.123456, 0.5};
    values(model.evaluate(parameters));
    assertThat(read("seen")).isEqualTo("2.235 0.5000000 1.5000000\n");
    assertThat(model.asReceived(parameters))
        .containsExactly(new double[] {0.1235, 0.5}, within(1e-15));
  }

  @Test
  void aFieldArrivesAsAnArrayFileWithALineForEachRow() {
    context = context().withParameter("k", 3, 2).withObservations("p", "q");
    values(
        shell(
                "cp k.txt \"$BASE/seen\";" + ANSWER,
                "inputs",
                List.of(Map.of("parameter", "k", "file", "k.txt")))
            .evaluate(new double[] {1, 2, 3, 4, 5, 6.5}));
    assertThat(read("seen")).isEqualTo("1 2 3\n4 5 6.5\n");
  }

  @Test
  void aParameterThatReachesNoInputIsRefused() throws IOException {
    write("deck.tpl", "{{a}} {b}");
    assertThatThrownBy(
            () -> shell("true", "inputs", List.of(Map.of("template", "deck.tpl", "file", "deck"))))
        .hasMessageContaining("No input holds b");
  }

  @Test
  void columnsAreReadInOrderOrByName() throws IOException {
    String table = "id,h\nQ,1.5D+03\np,4\n";
    assertThat(values(readFrom(table, Map.of("file", "out.csv", "column", "H"))))
        .containsExactly(1500, 4);
    assertThat(
            values(
                readFrom(
                    table + "other,*****\n",
                    Map.of("file", "out.csv", "column", "h", "names", "id"))))
        .containsExactly(4, 1500);
    assertThat(
            failure(
                readFrom(table + "p,5\n", Map.of("file", "out.csv", "column", "h", "names", "id"))))
        .contains("twice");
    assertThat(failure(readFrom(table, Map.of("file", "out.csv", "column", "head"))))
        .contains("no column 'head'", "id, h");
  }

  @Test
  void columnsAreInterpolatedButNeverExtrapolated() throws IOException {
    context = context.withCovariate("t", 1.5, 3).withCovariate("well", "A", "B");
    Map<String, String> both = Map.of("file", "out.csv", "column", "x", "at", "t");
    assertThat(values(readFrom("t,x\n1,10\n2,20\n2.9999999,50\n", both))).containsExactly(15, 50);
    assertThat(values(readFrom("t,x\n3,50\n2,20\n1,10\n", both))).containsExactly(15, 50);
    assertThat(failure(readFrom("t,x\n1,10\n2,20\n", both)))
        .contains("does not reach the 't' of q\n", "lies at 3.0");
    assertThat(failure(readFrom("t,x\n1,10\n3,20\n1,5\n3,6\n", both))).contains("not in order");
    Map<String, Object> second =
        Map.of(
            "file",
            "out.csv",
            "column",
            "y",
            "at",
            "t",
            "along",
            "t",
            "where",
            Map.of("well", "B"));
    assertThat(values(readFrom("t,x,y\n1,10,0\n5,50,8\n", both, second))).containsExactly(15, 4);
  }

  @Test
  void patternsInstructionsAndJsonShareTheObservations() throws IOException {
    write("out.ins", "pif ~\nl1 ~flow =~ !P!\n");
    Map<String, String> pattern = Map.of("file", "out.csv", "pattern", "^head: (\\S+)");
    assertThat(
            values(
                readFrom(
                    "flow = 3\nhead: 7\n",
                    pattern,
                    Map.of("file", "out.csv", "instructions", "out.ins"))))
        .containsExactly(3, 7);
    assertThat(failure(readFrom("head: 1\nhead: 2\nhead: 3\n", pattern)))
        .contains("too many values");
    assertThat(failure(readFrom("head: 1\nhead: *****\n", pattern)))
        .startsWith("out.csv holds something that is not a finite number for q\nFound '*****'.");
    assertThat(values(readFrom("{\"values\": {\"q\": 1, \"p\": 2}}", Map.of("file", "out.json"))))
        .containsExactly(2, 1);
    assertThatThrownBy(() -> readFrom("", Map.of("file", "out.csv", "instructions", "out.ins")))
        .hasMessageContaining("No output gives q");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
          ''                          ; outputs.json is not complete JSON
          {"values": [1, 2            ; outputs.json is not complete JSON
          {"values": [1]}             ; outputs.json has too few values
          {"values": [1,5, 2,5]}      ; outputs.json has too many values
          {"values": [1, NaN]}        ; outputs.json holds something that is not a finite number for q
          {"values": [1, null]}       ; outputs.json holds something that is not a finite number for q
          {"values": [1, "*****"]}    ; outputs.json holds something that is not a finite number for q
          {"value": [1, 2]}           ; outputs.json has no "values"
          {"error": "k1 is -3.5e2"}   ; the model reported: k1 is #
          """)
  void aBadOutputIsNeverAResult(String text, String kind) throws IOException {
    write("made", text);
    assertThat(failure(run(shell("cp made outputs.json"))).lines().findFirst()).contains(kind);
  }

  @Test
  void aStaleOutputIsNotCopiedIn() throws IOException {
    write("outputs.json", "{\"values\": [1, 2]}");
    assertThat(failure(run(shell("true outputs.json", "files", List.of(".")))))
        .startsWith("the simulator did not write outputs.json\n");
  }

  @Test
  void theJacobianIsAskedForThroughTheEnvironment() {
    ForwardModel model =
        shell(
            "echo $RMLKIT_WANT >> \"$BASE/seen\"; echo '{\"values\": [1, 2], \"jacobian\": [[1, 2], [3, 4]]}' > outputs.json",
            "jacobian",
            true);
    values(run(model));
    assertThat(model.abilities()).containsExactly(Ability.JACOBIAN);
    assertThat(values(model.jacobian(new double[2]))).containsExactly(1, 2, 3, 4);
    assertThat(read("seen")).isEqualTo("values\nvalues,jacobian\n");
    assertThat(
            failure(
                shell("echo '{\"jacobian\": [[1], [3]]}' > outputs.json", "jacobian", true)
                    .jacobian(new double[2])))
        .contains("wrong shape");
  }

  @Test
  void filesOutsideTheRunsFolderAreRefused() {
    for (String file : List.of("../out.json", "/tmp/out.json")) {
      assertThatThrownBy(() -> shell("true", "outputs", List.of(Map.of("file", file))))
          .hasMessageContaining("runs would share it");
    }
  }

  @Test
  void wholeNumbersAndCategoriesAreWrittenAsSuch() throws IOException {
    parameters =
        List.of(
            Parameter.of("n", 0, List.of()).asWholeNumber(),
            Parameter.of("mesh", 1, List.of()).withLabels(List.of("coarse", "fine")),
            Parameter.of("k", 2, List.of()));
    double[] at = {3, 1, 2};
    write("pest.tpl", "ptf ~\n~n  ~~mesh ~~k  ~\n");
    write("plain.tpl", "{{n}} {{mesh}}\n");
    values(
        shell(
                "cat pest plain all.json > \"$BASE/seen\";" + ANSWER,
                "inputs",
                List.of(
                    Map.of("template", "pest.tpl", "file", "pest"),
                    Map.of("template", "plain.tpl", "file", "plain"),
                    Map.of("file", "all.json")))
            .evaluate(at));
    assertThat(read("seen"))
        .isEqualTo("    3   fine2.000\n3 fine\n{\"n\": 3, \"mesh\": \"fine\", \"k\": 2.0}\n");

    values(
        shell("cp params.in \"$BASE/seen\"; echo 1 2 > results.out; :", "protocol", "dakota")
            .evaluate(at));
    assertThat(read("seen")).contains(" 3 n\n", " fine mesh\n", " 1 derivative_variables\n");
    assertThatThrownBy(() -> shell("true", "scaling", Map.of("mesh", Map.of("scale", 2))))
        .hasMessageContaining("cannot be scaled");
  }

  @Test
  void commandsMayStartInASubFolderAndReachAboveIt() throws IOException {
    write("deck.tpl", "{{a}} {{b}}\n");
    write("shared/factor", "7\n");
    script("forward.sh", "cat ../model/factor ../model/deck > ../model/out.txt; exit $1");
    Function<String, ForwardModel> endingWith =
        status ->
            model(
                "command",
                List.of("./forward.sh", status),
                "workdir",
                "pest",
                "files",
                List.of(Map.of("from", "shared", "to", "model")),
                "inputs",
                List.of(Map.of("template", "deck.tpl", "file", "model/deck")),
                "outputs",
                List.of(Map.of("file", "model/out.txt", "pattern", "^\\S+")));
    assertThat(values(run(endingWith.apply("0")))).containsExactly(7, 0.1);
    failure(run(endingWith.apply("3")));
    assertThat(state.resolve("failed/1/rmlkit-run.sh"))
        .content()
        .contains("cd ./pest || exit\n./forward.sh 3");
  }

  @Test
  void anOutputWithoutAFileIsASumOfParametersBeforeScaling() {
    context = context.withObservations("p", "sum", "q");
    ForwardModel model =
        shell(
            ANSWER,
            "scaling",
            Map.of("b", Map.of("scale", 5)),
            "outputs",
            List.of(Map.of("name", "sum", "linear", Map.of("b", -1), "log10", Map.of("a", 2))));
    assertThat(values(model.evaluate(new double[] {1000, 2}))).containsExactly(1, 4, 2);
    assertThat(failure(model.evaluate(new double[] {0, 2})))
        .startsWith("the sum for sum is not a finite number\n");
    assertThatThrownBy(() -> shell("true", "outputs", List.of(Map.of("column", "h"))))
        .hasMessageContaining("Give this output a 'file'");
    assertThatThrownBy(
            () ->
                shell("true", "outputs", List.of(Map.of("name", "sum", "linear", Map.of("c", 1)))))
        .hasMessageContaining("'c' is not a parameter");
  }
}
