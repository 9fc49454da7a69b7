package org.rmlkit.plugins.external;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.rmlkit.plugins.external.workspace.Workspace;
import org.rmlkit.spi.ForwardModel;

/** A row that is added later is read from what earlier runs wrote. */
class KeptOutputsTest extends ModelTestBase {
  /** Writes q = a t for t from 0 to 500, which is enough to be compressed. */
  private static final String TABLE =
      "echo >> \"$BASE/runs\"; awk -F'[:,]' '{ print \"t,q\"; for (t = 0; t <= 500; t++) print t \",\" $2 * t }' parameters.json > out.csv";

  private ForwardModel atTimes(List<Object> more, double... times) {
    context = context("a", "b").withCovariate("t", times);
    ForwardModel model =
        shell(
            TABLE,
            Stream.concat(
                    Stream.of(
                        "outputs", List.of(Map.of("file", "out.csv", "column", "q", "at", "t"))),
                    more.stream())
                .toArray());
    model.rowKeys();
    return model;
  }

  private static Optional<double[]> reread(ForwardModel model, double a) {
    return model.reread(model.fingerprint().orElseThrow(), new double[] {a, 0});
  }

  private static void runAt(ForwardModel model, double... values) {
    Arrays.stream(values).forEach(a -> values(model.evaluate(new double[] {a, 0})));
    model.close();
  }

  private Path store() {
    return Workspace.children(state.resolve("kept-outputs")).get(0);
  }

  @Test
  void aNewRowCostsNoRun() {
    runAt(atTimes(List.of(), 1), 2, 3);
    ForwardModel later = atTimes(List.of(), 100.5, 1);
    assertThat(reread(later, 2).orElseThrow()).containsExactly(201, 2);
    assertThat(reread(later, 3).orElseThrow()).containsExactly(301.5, 3);
    assertThat(reread(later, 4)).isEmpty();
    assertThat(later.reread("another model", new double[] {2, 0})).isEmpty();
    assertThat(reread(atTimes(List.of(), 501), 2)).isEmpty();
    assertThat(read("runs")).hasSize(2);
  }

  @Test
  void keepingStopsAtTheStatedSizeAndSaysSo() {
    runAt(atTimes(List.of("keep_outputs", 0.005), 1), 1, 2, 3, 4, 5);
    assertThat(context.messages()).singleElement().asString().contains("Raise 'keep_outputs'");
    runAt(atTimes(List.of("keep_outputs", 0.005), 1), 6);
    assertThat(store().toFile().length()).isBetween(1L, 5000L);
    assertThat(reread(atTimes(List.of(), 2), 1)).isPresent();
    assertThat(reread(atTimes(List.of(), 2), 6)).isEmpty();
  }

  @Test
  void aTornOrDamagedRecordCostsOnlyItsOwnRun() throws IOException {
    runAt(atTimes(List.of(), 1), 1, 2, 3);
    byte[] bytes = Files.readAllBytes(store());
    bytes[100] ^= 1;
    Files.write(store(), Arrays.copyOf(bytes, bytes.length - 7));
    runAt(atTimes(List.of(), 1), 4);
    ForwardModel later = atTimes(List.of(), 2);
    assertThat(
            Stream.of(1, 2, 3, 4).map(a -> reread(later, a).map(values -> values[0]).orElse(0.0)))
        .containsExactly(0.0, 4.0, 0.0, 8.0);
  }

  @Test
  void aWorkersAnswerServesRowsThatWereNotAskedFor() {
    String line =
        "while read -r line; do echo '{\"values\": {\"p\": 1, \"q\": 2, \"r\": 3}}'; done";
    ForwardModel first = shell(line, "protocol", "worker");
    first.rowKeys();
    runAt(first, 1);
    context = context.withObservations("r", "p");
    assertThat(reread(shell(line, "protocol", "worker"), 1).orElseThrow()).containsExactly(3, 1);
  }

  @Test
  void rowsReadInOrderKeepTheirKeysOnlyWhileTheirCountStays() {
    Function<String, List<String>> keys =
        names -> {
          context = context.withObservations(names.split(" "));
          return shell("true", "outputs", List.of(Map.of("file", "out", "column", "q"))).rowKeys();
        };
    assertThat(keys.apply("p q r"))
        .isEqualTo(keys.apply("x y z"))
        .doesNotHaveDuplicates()
        .doesNotContainAnyElementsOf(keys.apply("p q"));
  }
}
