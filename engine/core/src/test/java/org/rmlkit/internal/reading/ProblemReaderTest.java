package org.rmlkit.internal.reading;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.params.provider.Arguments.arguments;
import static org.rmlkit.internal.reading.ProblemFiles.PLUGINS;
import static org.rmlkit.internal.reading.ProblemFiles.SIMPLE;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.rmlkit.internal.problem.ProblemDefinition;
import org.rmlkit.internal.problem.Provenance;
import org.rmlkit.internal.problem.SamplerSettings;
import org.rmlkit.internal.problem.prior.Prior;
import org.rmlkit.spi.ForwardModel;
import org.rmlkit.spi.InvalidInputException;
import org.rmlkit.spi.Outcome;

class ProblemReaderTest {
  private ProblemFiles files;

  @BeforeEach
  void useFolder(@TempDir Path folder) {
    files = new ProblemFiles(folder);
  }

  private static double[] predict(ProblemDefinition problem, double... gaussians) {
    try (ForwardModel model = problem.model().open(Optional.empty(), line -> {})) {
      return ((Outcome.Success) model.evaluate(problem.prior().toPhysical(gaussians))).values();
    }
  }

  private static void assertIsSimple(ProblemDefinition problem) {
    assertThat(problem.prior().entryNames()).containsExactly("a", "b");
    assertThat(problem.observations().values()).containsExactly(0.8);
    assertThat(problem.observations().noise().standardDeviation(0)).isEqualTo(0.1);
    assertThat(predict(problem, 1, 0)).containsExactly(new double[] {3.005}, within(1e-12));
    assertThat(problem.sampler()).isEqualTo(SamplerSettings.DEFAULTS);
  }

  static Stream<String> spellings() {
    return Stream.of(
        SIMPLE,
        "\ufeff---\nformat: 1\nsampler:\n" + SIMPLE.replace("\n", "\r\n") + "---\n",
        SIMPLE.replace("  ", "\t").replace(": ", ":\t"),
        SIMPLE.replace("  expression", "\texpression"),
        "```yaml\n" + SIMPLE.replace(' ', '\u00a0') + "```\n",
        SIMPLE.replace("normal", "Normal").replace("formula", "FORMULA"),
        SIMPLE.replace("sd: 2", "variance: '4.0D0'"),
        SIMPLE.replace(
            "{type: normal, mean: 1, sd: 2}", "{<<: &n {type: normal, sd: 9}, mean: 1, sd: 2}"),
        "# " + "\ud83d\ude00".repeat(3000) + "\n#" + "\ud83d\ude00".repeat(3000) + "\n" + SIMPLE);
  }

  @ParameterizedTest(name = "{index}")
  @MethodSource("spellings")
  void everySpellingIsTheSameProblem(String yaml) {
    assertIsSimple(files.read(yaml));
  }

  @Test
  void readsJson() {
    String json =
        """
        {"parameters": [{"name": "a", "prior": {"type": "normal", "mean": 1, "sd": 2}},
        \t{"name": "b", "prior": {"type": "uniform", "min": 0, "max": 1e-2}},],
         "observations": [{"name": "d", "value": 0.8, "sd": 0.1}], // a comment
         "model": {"type": "formula", "expression": "a + b"}, "sampler": null}
        """;
    assertIsSimple(ProblemReader.read(files.write("p.JSON", json), List.of(), PLUGINS));
    assertIsSimple(files.read(json));
    Path broken = files.write("p.json", json.replace("0.8,", "0.8"));
    assertThatThrownBy(() -> ProblemReader.read(broken, List.of(), PLUGINS))
        .hasMessageContainingAll("p.json, line 3", "not valid JSON");
  }

  @Test
  void readsPlainDataWithAReadyModel() {
    ForwardModel model = x -> Outcome.success(x[0] + x[1]);
    Map<String, Object> plain =
        Map.of(
            "parameters",
            new Object[] {
              Map.of("name", "a", "prior", Map.of("type", "normal", "mean", 1, "sd", 2L)),
              Map.of("name", "b", "prior", files.read(SIMPLE).prior().transforms().get(1))
            },
            "observations",
            List.of(Map.of("value", 0.8, "sd", 0.1)),
            "model",
            model);
    assertIsSimple(ProblemReader.read(plain, files.folder(), PLUGINS));
  }

  @Test
  void wordsThatYamlOnceTookForFlagsAreNames() {
    ProblemDefinition problem =
        files.read(
            SIMPLE.replace("e: a,", "e: no,").replace("e: b,", "e: y,").replace("a + b", "no + y"));
    assertThat(problem.prior().entryNames()).containsExactly("no", "y");
  }

  @Test
  void overridesReachIntoListsAndReplaceAlternatives() {
    ProblemDefinition problem =
        files.read(
            SIMPLE + "sampler: {ess: 500}\n",
            "parameters.a.prior.variance=9",
            "parameters[1].prior={type: fixed, value: 4}",
            "observations.0.sd=0.5",
            "observations.1={name: e, value: 1, sd: 1}",
            "model.expression=max(a, b) + a",
            "sampler.samples=4e4",
            "sampler.seed=9007199254740993",
            "sampler.method=Checked-RML");
    assertThat(predict(problem, 2)).containsExactly(14, 14);
    assertThat(problem.observations().names()).containsExactly("d", "e");
    assertThat(problem.observations().noise().standardDeviation(0)).isEqualTo(0.5);
    assertThat(problem.sampler().samples()).isEqualTo(OptionalLong.of(40_000));
    assertThat(problem.sampler().seed()).isEqualTo(9007199254740993L);
    assertThat(problem.sampler().method()).isEqualTo("checked-rml");
    assertThat(files.read(SIMPLE + "sampler: {samples: 5}", "sampler.ess=7").sampler().samples())
        .isEmpty();
  }

  @Test
  void anOverrideOfAnAliasLeavesItsOriginal() {
    String yaml =
        SIMPLE
            .replace("{type: normal", "&wide {type: normal")
            .replace("{type: uniform, min: 0, max: 1e-2}", "*wide");
    Prior prior = files.read(yaml, "parameters.b.prior.mean=5").prior();
    assertThat(prior.toPhysical(new double[2])).containsExactly(1, 5);
  }

  @Test
  void theResolvedProblemReadsBackAsTheSame() {
    Provenance provenance =
        files.read(SIMPLE.replace("sd: 2", "sd: 7"), "parameters.a.prior.sd=2").provenance();
    assertThat(provenance.plugins()).hasSize(2);
    @SuppressWarnings("unchecked")
    Map<String, ?> resolved = (Map<String, ?>) provenance.resolved().get();
    assertIsSimple(ProblemReader.read(resolved, files.folder(), PLUGINS));
  }

  static Stream<Arguments> faults() {
    return Stream.of(
        arguments("model:", "modle:", 6, "Did you mean 'model'?"),
        arguments("normal", "normla", 2, "Did you mean 'normal'?"),
        arguments("mean:", "maen:", 2, "Did you mean 'mean'?"),
        arguments("type: formula", "typ: formula", 7, "Did you mean 'type'?"),
        arguments("expression:", "expresion:", 8, "Did you mean 'expression'?"),
        arguments("value:", "valeu:", 5, "Did you mean 'value'?"),
        arguments("value:", "observed:", 5, "no 'value'"),
        arguments("variance:", "sigma:", 5, "Did you mean 'sd'?"),
        arguments("sd: 2", "sd: 0", 2, "above zero"),
        arguments("sd: 2", "sd: 2,5", 2, "decimal point"),
        arguments("sd: 2", "sd:2", 2, "blank after the colon"),
        arguments("sd: 2", "sd: 2, variance: 4", 2, "Keep one"),
        arguments("sd: 2", "sd: 2, sd: 3", 2, "duplicate"),
        arguments("sd: 2", "sd: 2, min: 3, max: 1", 2, "not below"),
        arguments("sd: 2", "sd: 2, min: 100", 2, "no probability"),
        arguments("0.8", ".nan", 5, "finite number"),
        arguments("0.8", "0,8", 5, "decimal point"),
        arguments("0.01", "-1", 5, "above zero"),
        arguments("variance: 0.01", "sd: 5%", 5, "relative_sd"),
        arguments("0.01}", "0.01, a: 3}", 5, "both a parameter and a column"),
        arguments("0.01}", "0.01}\n  - {name: d, value: 1, sd: 1}", 6, "duplicate"),
        arguments("name: b", "name: a", 3, "duplicate"),
        arguments("name: b", "name: b, size: 0", 3, "1 or more"),
        arguments("name: b", "name: b, size: 2.5", 3, "whole number"),
        arguments("name: b", "name: b, size: 2000000000", 3, "limit"),
        arguments("a + b", "a + (b", 8, "column"),
        arguments("1e-2}}", "1e-2}", 4, "line 3"),
        arguments("a + b", "a + b\nformat: 2", 9, "newer rmlkit"),
        arguments("a + b", "a + b\n---\nname: x", 9, "second document"),
        arguments("a + b", "a + b\nsampler: {rho: 1}", 9, "below 1"),
        arguments("a + b", "a + b\nsampler: {method: mixture}", 9, "mixture-rml"),
        arguments("a + b", "a + b\nname: &x [*x]", 9, "anchor"),
        arguments("a + b", "a + b\nname: " + "[".repeat(5000), 9, "limit"),
        arguments("a + b", "a".repeat(200_001), 8, "limit"));
  }

  @ParameterizedTest(name = "{index}: {3}")
  @MethodSource("faults")
  void namesTheLineAndTheCause(String right, String wrong, int line, String cause) {
    assertThatThrownBy(() -> files.read(SIMPLE.replace(right, wrong)))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContainingAll("problem.yaml, line " + line, cause);
  }

  @ParameterizedTest
  @ValueSource(strings = {"Total,9\n", "Mean:,3\nSD,2.6\n"})
  void aSpreadsheetsSummaryIsNoMeasurementOfAnEmpiricalPrior(String summary) {
    files.write("cores.csv", "core,k\nA,1\nB,2\nC,6\n" + summary);
    String prior = "parameters.a.prior={type: empirical, file: cores.csv, column: k}";
    assertThatThrownBy(() -> files.read(ProblemFiles.SIMPLE, prior))
        .hasMessageContainingAll("cores.csv, line 5", "the sum or the mean");
  }

  @Test
  void aFaultInAnOverrideNamesTheOption() {
    for (String override :
        List.of(
            "sampler.sede=1", "parameters.c.size=2", "model.type.x=1", "seed", "sampler.ess=0")) {
      assertThatThrownBy(() -> files.read(SIMPLE, override))
          .isInstanceOf(InvalidInputException.class)
          .hasMessageStartingWith("--set " + override + ":");
    }
  }

  @Test
  void refusesAliasesThatExpandWithoutEnd() {
    StringBuilder yaml = new StringBuilder("k0: &k0 [x, x]\n");
    for (int level = 1; level < 40; level++) {
      yaml.append("k%d: &k%d [*k%d, *k%d]\n".formatted(level, level, level - 1, level - 1));
    }
    assertThatThrownBy(() -> files.read(yaml.toString())).hasMessageContaining("limit");
  }

  @Test
  void anyDamageEndsInAProblemOrAMessage() {
    String whole =
        SIMPLE.replace("observations:", "  - {name: c, size: 2, tied: {to: a}}\nobservations:")
            + "correlation: [{between: [a, b], value: 0.3}]\nsampler: {seed: 3, rho: 0.5}\n";
    String[] scraps = {
      "", "", "{", "}", "[", "]", ":", ": ", ",", "- ", "\n", "\t", " ", "&a ", "*a ", "!t ", "'",
      "\"", "\"\\x", "\\U", "#", "? ", "|", "~", "<<: ", "%", "-", "0", "1e999", "\u0001", "---\n"
    };
    Random random = new Random(5);
    for (int trial = 0; trial < 1000; trial++) {
      StringBuilder text = new StringBuilder(whole);
      for (int edit = random.nextInt(3); edit >= 0; edit--) {
        int at = random.nextInt(text.length());
        text.replace(at, at + random.nextInt(6), scraps[random.nextInt(scraps.length)]);
      }
      try {
        assertThat(files.read(text.toString()).prior().entryCount()).isPositive();
      } catch (InvalidInputException e) {
        assertThat(e).as("%s", text).hasMessageContaining("problem.yaml");
        assertThat(e).as("%s", text).hasMessageNotContaining("Exception");
      }
    }
  }
}
