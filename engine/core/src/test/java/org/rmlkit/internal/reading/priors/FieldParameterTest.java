package org.rmlkit.internal.reading.priors;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.rmlkit.internal.field.GaussianField;
import org.rmlkit.internal.plugin.PluginRegistry;
import org.rmlkit.internal.problem.prior.Prior;
import org.rmlkit.internal.reading.ProblemReader;
import org.rmlkit.spi.InvalidInputException;

class FieldParameterTest {
  private static final String GRID = "{cells: [4, 3], covariance: exponential, range: 5}";

  @TempDir Path folder;

  @Test
  void aFieldIsOneCorrelatedBlockAmongTheOtherParameters() throws IOException {
    Prior prior =
        read(
            "- {name: a, prior: {type: normal, mean: 0, sd: 1}}\n"
                + field("cells: [4, 3], extent: [40, 6], covariance: Gaussian, range: [30, 4]"));
    assertThat(prior.parameters().get(1).shape()).containsExactly(4, 3);

    double[] firstCell = new double[13];
    firstCell[1] = 1;
    double[] covariances =
        prior.gaussianMap().apply(prior.gaussianMap().applyTransposed(firstCell));
    assertThat(new double[] {covariances[0], covariances[1], covariances[2], covariances[5]})
        .containsExactly(
            new double[] {0, 1, Math.exp(-3.0 / 9), Math.exp(-3.0 / 4)},
            within(GaussianField.TOLERANCE));
    assertThat(prior.toPhysical(new double[prior.dimension()])[12]).isCloseTo(7, within(1e-12));
  }

  @Test
  void aFieldMayBeTiedOrFixed() throws IOException {
    String leader = field(GRID.substring(1, GRID.length() - 1));
    Prior prior =
        read(
            leader
                + ("- {name: v, tied: {to: k, ratio: 0.5}, field: " + GRID + "}\n")
                + ("- {name: f, prior: {type: fixed, value: 2}, field: " + GRID + "}\n"));
    assertThat(prior.dimension()).isEqualTo(read(leader).dimension());
    double[] values = prior.toPhysical(new Random(1).doubles(prior.dimension()).toArray());
    assertThat(values[12 + 5]).isEqualTo(values[5] / 2);
    assertThat(values[24 + 5]).isEqualTo(2);

    String other = GRID.replace("range: 5", "range: 2");
    assertRefused(
        leader + "- {name: v, tied: {to: k}, field: " + other + "}\n", "the same 'field'");
    assertRefused(leader.replace("name: k", "name: k, size: 12"), "Delete 'size'");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "cells: [2, 2, 2, 2], covariance: matern, range: 1 | one to three axes",
        "cells: [4, 0], covariance: matern, range: 1 | Give 1 or more",
        "cells: [90000, 90000], covariance: matern, range: 1 | Take a coarser one",
        "cells: [4, 4], covariance: matern, range: [1, 2, 3] | has 3 numbers",
        "cells: 4, covariance: matern, range: -1 | above zero",
        "cells: 4, covariance: matern, range: 1e-300 | out of all proportion",
        "cells: 4, covariance: matern | 'range' is missing",
        "cells: 4, covariance: gausian, range: 1 | Did you mean 'gaussian'",
        "cells: 4, covariance: gaussian, range: 1, smoothness: 2 | Only matern",
        "cells: 4, covariance: matern, range: 1, smoothness: 0 | from 0.1 to 50",
        "cells: [4, 4], covariance: matern, range: 1, angle: 30 | turns nothing"
      })
  void refusesAWrongField(String keys, String complaint) {
    assertRefused(field(keys), complaint);
  }

  private void assertRefused(String parameters, String complaint) {
    assertThatExceptionOfType(InvalidInputException.class)
        .isThrownBy(() -> read(parameters))
        .withMessageContainingAll("problem.yaml", complaint);
  }

  private static String field(String keys) {
    return "- {name: k, prior: {type: lognormal, median: 7, sigma: 1}, field: {" + keys + "}}\n";
  }

  private Prior read(String parameters) throws IOException {
    Path file = folder.resolve("problem.yaml");
    Files.writeString(
        file,
        "parameters:\n"
            + parameters
            + "observations: [{value: 1, sd: 1}]\nmodel: {type: formula, expression: 1}\n");
    return ProblemReader.read(file, List.of(), PluginRegistry.load(List.of())).prior();
  }
}
