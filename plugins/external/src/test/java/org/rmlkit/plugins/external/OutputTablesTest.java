package org.rmlkit.plugins.external;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.rmlkit.spi.ForwardModel;

/** Long tables, and the dialects of instruction files. */
class OutputTablesTest extends ModelTestBase {
  private static final String LONG = "t,site,q\n1,A,10\n1,B,500\n2,A,20\n2,B,600\n";

  private ForwardModel reading(String text, Object... outputs) throws IOException {
    write("made", text);
    return shell("cp made out", "outputs", List.of(outputs));
  }

  private static Map<String, Object> series(Object sites) {
    return Map.of("file", "out", "column", "q", "at", "t", "where", Map.of("site", sites));
  }

  @Test
  void whereChoosesAmongTheRowsOfALongTable() throws IOException {
    context = context.withCovariate("t", 1, 1.5).withCovariate("site", "A", "B");
    assertThat(values(run(reading(LONG, series("A"), series("B"))))).containsExactly(10, 550);
    assertThat(values(run(reading(LONG, series(List.of("A", "B")))))).containsExactly(10, 550);
    assertThat(values(run(reading(LONG.toLowerCase(Locale.ROOT), series("A"), series("B")))))
        .containsExactly(10, 550);
    assertThat(
            values(
                run(
                    reading(
                        "site,q\nB,5\nC,6\nA,7\n",
                        Map.of("file", "out", "column", "q", "where", Map.of("site", "A")),
                        Map.of("file", "out", "column", "q", "where", Map.of("site", "B"))))))
        .containsExactly(7, 5);
    assertThat(failure(run(reading(LONG, Map.of("file", "out", "column", "q", "at", "t")))))
        .contains("two values for p\n", "where: {site: [A, B]}");
  }

  @Test
  void aSeriesThatIsMissingIsNeverReadFromAnother() throws IOException {
    context = context.withCovariate("t", 1, 2).withCovariate("site", "A", "B");
    assertThat(failure(run(reading("t,site,q\n1,A,10\n2,A,20\n", series("A"), series("B")))))
        .contains("does not reach the 't' of q\n", "no rows for site B");
  }

  @Test
  void aColumnThatOnlySharesItsNameChoosesNoRowsAndSaysSo() throws IOException {
    context = context.withCovariate("t", 1, 2).withCovariate("site", "A", "A");
    assertThat(values(run(reading("t,site,q\n1,17,10\n2,17,20\n", series("A")))))
        .containsExactly(10, 20);
    assertThat(context.messages()).singleElement().asString().contains("shares no value");
  }

  @Test
  void aColumnInWhereThatIsAlsoTheAxisChoosesNoRows() throws IOException {
    context = context.withCovariate("t", 1, 1.5);
    assertThat(
            values(
                run(
                    reading(
                        "t,q\n1,10\n2,20\n",
                        Map.of(
                            "file",
                            "out",
                            "column",
                            "q",
                            "at",
                            "t",
                            "where",
                            Map.of("t", List.of(1, 1.5)))))))
        .containsExactly(10, 15);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      l1 w w !p!       | ' (1,5,7)  12.5' | 5  | 12.5
      l1 !dum! ~=~ !p! | a=1 b=2          | 1  | 2
      l1 (p)3:5        | -1234            | -1234 | 234
      """)
  void theDialectOfPestPlusPlusReadsWhatItsSourceReads(
      String line, String output, double manual, double source) throws IOException {
    context = context.withObservations("p");
    write("out.ins", "pif ~\n" + line + "\n");
    assertThat(values(run(reading(output, instructions("pest"))))).containsExactly(manual);
    assertThat(context.messages()).isEmpty();
    assertThat(values(run(reading(output, instructions("pest++"))))).containsExactly(source);
  }

  @Test
  void pestPlusPlusLooksFurtherForAMarkerAndSkipsAnEmptyCellWithAWarning() throws IOException {
    write("out.ins", "pif ~\nl1 ~head~ !p!\nl1 ~,~ !q!\n");
    assertThat(values(run(reading("flow 1\nhead 2\nx,,3\n", instructions("pest++")))))
        .containsExactly(2, 3);
    assertThat(context.messages()).singleElement().asString().contains("the cell is empty");
    assertThatThrownBy(() -> reading("", instructions("pestpp")))
        .hasMessageContaining("Use pest or pest++");
  }

  @Test
  void withoutADialectTheOldReadingHoldsAndWarnsOnceWhereItDiffers() throws IOException {
    context = context.withObservations("p");
    write("out.ins", "pif ~\nl1 w w !p!\n");
    Map<String, String> output = Map.of("file", "out", "instructions", "out.ins");
    assertThat(values(run(reading("a, b, 5", output)))).containsExactly(5);
    assertThat(context.messages()).isEmpty();

    ForwardModel model = reading(" (1,5,7)  12.5", output);
    assertThat(values(run(model))).containsExactly(5);
    values(run(model));
    assertThat(context.messages())
        .singleElement()
        .asString()
        .contains("PEST++ would read 12.5 for p", "dialect: pest++");
  }

  private static Map<String, String> instructions(String dialect) {
    return Map.of("file", "out", "instructions", "out.ins", "dialect", dialect);
  }
}
