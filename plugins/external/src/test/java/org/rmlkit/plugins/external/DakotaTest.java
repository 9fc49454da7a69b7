package org.rmlkit.plugins.external;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.rmlkit.plugins.external.call.Fingerprint;
import org.rmlkit.plugins.external.process.Environment;
import org.rmlkit.plugins.external.process.Shell;
import org.rmlkit.spi.ForwardModel;
import org.rmlkit.spi.Outcome;
import org.rmlkit.testkit.TestSettings;

class DakotaTest extends ModelTestBase {
  /** Computes a·b and a + b² from either form of the parameters file, as the active set asks. */
  private static final String DRIVER =
      """
      awk '$1 == "{" { tag = $2; value = $4 } $1 != "{" { tag = $2; value = $1 }
        { v[tag] = value }
        END {
          a = v["a"]; b = v["b"]
          if (a < 0) { print "FAIL"; exit }
          printf "%.17g p\\n%.17g q\\n", a * b, a + b * b
          if (v["ASV_1:p"] >= 2) printf "[ %.17g %.17g ]\\n[ 1 %.17g ]\\n", b, a, 2 * b
        }' "$1" > "$2"
      cp "$1" "$BASE/seen"
      """;

  private Outcome answer(String results) throws IOException {
    write("made", results);
    return run(
        shell("cp made {RESULTS}", "protocol", "dakota", "dakota", Map.of("verbatim", true)));
  }

  @ParameterizedTest
  @ValueSource(strings = {"standard", "aprepro"})
  void aDriverGivesValuesGradientsAndFailures(String format) throws IOException {
    script("driver", DRIVER + "exit 1");
    ForwardModel model =
        model(
            "command",
            "driver",
            "protocol",
            "dakota",
            "jacobian",
            true,
            "dakota",
            Map.of("format", format));
    assertThat(values(model.evaluate(new double[] {1 / 3.0, 2})))
        .containsExactly(2 / 3.0, 1 / 3.0 + 4);
    assertThat(values(model.jacobian(new double[] {0.5, 3}))).containsExactly(3, 0.5, 1, 6);
    assertThat(failure(model.evaluate(new double[] {-1, 2})))
        .startsWith("the driver reported FAIL\n");
  }

  @Test
  void resultsAreReadStrictly() throws IOException {
    assertThat(values(answer("1.5D+03\n2 other\n[1 2][3 4] [[ 1 2 3 4 ]]")))
        .containsExactly(1500, 2);
    assertThat(failure(answer("1 p\n"))).contains("too few");
    assertThat(failure(answer("1 2 3"))).contains("too many");
    assertThat(failure(answer("1\nnan\n"))).contains("not a finite number");
    assertThat(failure(answer("1 q\n2 p\n"))).contains("another order");
    assertThat(failure(answer("  Failed to mesh"))).contains("FAIL", "Failed to mesh");
  }

  @ParameterizedTest
  @ValueSource(strings = {"standard", "aprepro"})
  void theSameDriverGivesTheSameValuesUnderDakota(String format) throws Exception {
    assumeTrue(
        new Environment(TestSettings.of(Map.of()), platform, new Fingerprint())
            .find("dakota")
            .isPresent(),
        "Dakota is not installed");
    // Dakota itself cannot work in a folder with quotes in its name.
    base = Files.createDirectory(base.resolveSibling("plain"));
    context = context("a", "b", "cells").withObservations("p", "q");
    script("driver", DRIVER);
    write(
        "study.in",
        """
        environment tabular_data output_precision 16
        method list_parameter_study list_of_points 0.375 -1.25 40
        variables continuous_design 2 descriptors 'a' 'b' discrete_state_range 1 descriptors 'cells'
        interface fork analysis_drivers './driver' analysis_components 'a.cfg' %s
        responses response_functions 2 descriptors 'p' 'q' analytic_gradients no_hessians
        """
            .formatted(format.equals("aprepro") ? format : ""));
    ProcessBuilder dakota = new ProcessBuilder("dakota", "-i", "study.in").directory(base.toFile());
    dakota.environment().put("BASE", base.toString());
    int status =
        dakota
            .redirectErrorStream(true)
            .redirectOutput(base.resolve("log").toFile())
            .start()
            .waitFor();
    assertThat(status).as(read("log")).isZero();
    String dakotasFile = read("seen");
    double[] dakotasValues =
        Shell.words(read("dakota_tabular.dat").lines().toList().get(1)).stream()
            .skip(5)
            .mapToDouble(Double::parseDouble)
            .toArray();
    double[] dakotasGradients =
        Pattern.compile("\\[(.*)] [pq] gradient")
            .matcher(read("log"))
            .results()
            .flatMap(row -> Shell.words(row.group(1)).stream())
            .mapToDouble(Double::parseDouble)
            .toArray();

    ForwardModel model =
        model(
            "command",
            "./driver",
            "protocol",
            "dakota",
            "jacobian",
            true,
            "dakota",
            Map.of(
                "format",
                format,
                "integers",
                List.of("cells"),
                "analysis_components",
                List.of("a.cfg")));
    double[] at = {0.375, -1.25, 40};
    double[] jacobian = values(model.jacobian(at));
    // The files differ only in rmlkit's seventeenth digit, and in blanks.
    assertThat(Shell.words(read("seen").replace("0e", "e"))).isEqualTo(Shell.words(dakotasFile));
    assertThat(dakotasGradients)
        .containsExactly(jacobian[0], jacobian[1], jacobian[3], jacobian[4]);
    assertThat(values(model.evaluate(at))).containsExactly(dakotasValues);
  }
}
