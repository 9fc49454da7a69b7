package org.rmlkit.internal.check;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;
import java.util.Set;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.rmlkit.internal.check.Finding.Level;
import org.rmlkit.internal.plugin.PluginRegistry;
import org.rmlkit.internal.problem.ProblemDefinition;
import org.rmlkit.internal.reading.ProblemReader;
import org.rmlkit.spi.Ability;
import org.rmlkit.spi.ForwardModel;
import org.rmlkit.spi.Outcome;

/** Plants one fault at a time in g = (a·b, sin a + the sum of the w). */
class SetupCheckTest {
  private static final PluginRegistry PLUGINS = PluginRegistry.load(List.of());

  @TempDir Path folder;
  private final List<Finding> findings = new ArrayList<>();
  private final Planted model = new Planted();

  private static final class Planted implements ForwardModel {
    final AtomicInteger calls = new AtomicInteger();
    final CountDownLatch cancelled = new CountDownLatch(1);
    Function<double[], Outcome> values = x -> Outcome.success(truth(x));
    UnaryOperator<double[]> rounding = x -> x;
    Set<Ability> abilities = Set.of();

    /** Multiplies ∂g₀/∂b in every first derivative. */
    double slopeFactor = 1;

    double curvatureFactor = 1;

    @Override
    public Outcome evaluate(double[] x) {
      calls.incrementAndGet();
      return values.apply(rounding.apply(x));
    }

    private double slope(double[] x, int row, int column) {
      if (row == 0) {
        return column == 0 ? x[1] : column == 1 ? slopeFactor * x[0] : 0;
      }
      return column == 0 ? Math.cos(x[0]) : column == 1 ? 0 : 1;
    }

    @Override
    public Outcome jacobian(double[] x) {
      double[] matrix = new double[2 * x.length];
      Arrays.setAll(matrix, i -> slope(x, i / x.length, i % x.length));
      return counted(matrix);
    }

    @Override
    public Outcome adjoint(double[] x, double[] weights) {
      double[] product = new double[x.length];
      Arrays.setAll(product, j -> weights[0] * slope(x, 0, j) + weights[1] * slope(x, 1, j));
      return counted(product);
    }

    @Override
    public Outcome tangent(double[] x, double[] direction) {
      double[] product = new double[2];
      for (int j = 0; j < x.length; j++) {
        product[0] += slope(x, 0, j) * direction[j];
        product[1] += slope(x, 1, j) * direction[j];
      }
      return counted(product);
    }

    @Override
    public Outcome secondDerivatives(double[] x, double[] weights) {
      double[] matrix = new double[x.length * x.length];
      matrix[0] = -curvatureFactor * weights[1] * Math.sin(x[0]);
      matrix[1] = weights[0];
      matrix[x.length] = weights[0];
      return counted(matrix);
    }

    private Outcome counted(double[] numbers) {
      calls.incrementAndGet();
      return Outcome.success(numbers);
    }

    @Override
    public Set<Ability> abilities() {
      return abilities;
    }

    @Override
    public double[] asReceived(double[] x) {
      return rounding.apply(x);
    }

    @Override
    public void cancel() {
      cancelled.countDown();
    }
  }

  private static double[] truth(double[] x) {
    return new double[] {x[0] * x[1], Math.sin(x[0]) + Arrays.stream(x).skip(2).sum()};
  }

  private static double[] rounded(double[] values, int digits) {
    return Arrays.stream(values)
        .map(value -> BigDecimal.valueOf(value).round(new MathContext(digits)).doubleValue())
        .toArray();
  }

  private void check(String... settings) throws IOException {
    check(Double.POSITIVE_INFINITY, settings);
  }

  private void check(double patience, String... settings) throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("problem.yaml"),
            """
            parameters:
              - {name: a, prior: {type: normal, mean: 0, sd: 1}}
              - {name: b, prior: {type: lognormal, median: 2, sigma: 0.5}}
              - {name: w, size: 2, prior: {type: uniform, min: 1, max: 2}}
            observations: [{name: product, value: 1, sd: 0.01}, {name: sum, value: 3, sd: 0.01}]
            model: {type: formula, expression: a}
            """);
    ProblemDefinition read = ProblemReader.read(file, List.of(settings), PLUGINS);
    ProblemDefinition problem =
        new ProblemDefinition(
            "test", read.prior(), read.observations(), (state, news) -> model, read.sampler());
    try (Trial trial = Trial.open(problem, OptionalInt.of(1), line -> {})) {
      trial.giveUpAfter(patience);
      SetupCheck.run(problem, trial, findings::add);
    }
  }

  private List<String> texts(Level level) {
    return findings.stream().filter(each -> each.level() == level).map(Finding::text).toList();
  }

  private void assertOnly(Level level, String... words) {
    assertThat(findings)
        .filteredOn(each -> each.level() != Level.OK)
        .singleElement()
        .satisfies(finding -> assertThat(finding.level()).isEqualTo(level))
        .satisfies(finding -> assertThat(finding.text()).contains(words));
  }

  /** At the medians a is 0, which hides b. */
  @Test
  void aSoundModelPassesInFewRuns() throws IOException {
    check();
    assertThat(findings).allMatch(each -> each.level() == Level.OK);
    assertThat(texts(Level.OK)).last().asString().contains("A run takes");
    assertThat(model.calls.get()).isLessThan(25);
  }

  @ParameterizedTest
  @CsvSource({"0.5, 0", "0.5, 1", "2.9, 1"})
  void aPlateauAroundTheMediansIsNoFault(double edge, double level) throws IOException {
    model.values =
        x -> {
          double rise = Math.max(0, x[0] - edge);
          return Outcome.success(level + rise * x[1], level + rise * (x[2] + x[3]));
        };
    check();
    assertThat(texts(Level.FAULT)).isEmpty();
    assertThat(texts(Level.OK)).anyMatch(text -> text.contains("outputs are smooth"));
  }

  @Test
  void aModelThatDoesNotRunShowsItsOwnWords() throws IOException {
    model.values = x -> Outcome.failure("exited with status 1\nno such file: mesh");
    check();
    assertOnly(Level.FAULT, "a=0, b=2", "no such file: mesh");
    assertThat(model.calls.get()).isLessThan(5);
  }

  @ParameterizedTest
  @CsvSource({"1e-2, FAULT", "1e-12, WARNING"})
  void aModelThatDoesNotRepeatItself(double drift, Level level) throws IOException {
    model.values = x -> Outcome.success(truth(x)[0] + drift * model.calls.get(), truth(x)[1]);
    check();
    assertOnly(level, "does not repeat itself");
  }

  @Test
  void aParameterThatNeverArrives() throws IOException {
    model.values = x -> Outcome.success(truth(new double[] {x[0], 2, x[2], x[3]}));
    check();
    assertOnly(Level.FAULT, "No output responds to b.");
  }

  @Test
  void aWrapperThatRoundsAParameterItself() throws IOException {
    model.values = x -> Outcome.success(truth(new double[] {x[0], rounded(x, 2)[1], x[2], x[3]}));
    check("parameters.0.prior.mean=0.4");
    assertOnly(Level.WARNING, "Large changes of b move");
  }

  @Test
  void templateFieldsThatAreTooNarrow() throws IOException {
    model.rounding = x -> new double[] {x[0], rounded(x, 2)[1], x[2], x[3]};
    check();
    assertOnly(Level.FAULT, "2 digits", "coarse steps of b.");
  }

  @ParameterizedTest
  @CsvSource({"6, OK", "2, FAULT"})
  void printedDigitsAreCountedAndWeighed(int digits, Level level) throws IOException {
    model.values = x -> Outcome.success(rounded(truth(x), digits));
    model.abilities = Set.of(Ability.JACOBIAN);
    check("parameters.0.prior.mean=0.4");
    assertThat(texts(level)).anyMatch(text -> text.contains("have " + digits + " digits"));
    assertThat(texts(Level.FAULT)).noneMatch(text -> text.contains("contradict"));
  }

  @Test
  void failuresAndTimeOutsInTheTails() throws IOException {
    model.values =
        x ->
            x[0] < -2.9
                ? Outcome.failure("diverged")
                : x[1] > 8.9 ? Outcome.incomplete("timed out") : Outcome.success(truth(x));
    check();
    assertThat(texts(Level.FAULT))
        .satisfiesExactly(
            text -> assertThat(text).contains("a=-3", "diverged"),
            text -> assertThat(text).contains("b=8.96", "timed out"));
  }

  @Test
  void aRunThatHangsInTheTailsIsEnded() throws IOException {
    model.values =
        x -> {
          try {
            if (x[0] > 2.9) {
              model.cancelled.await();
              return Outcome.incomplete("cancelled");
            }
            return Outcome.success(truth(x));
          } catch (InterruptedException interrupted) {
            throw new IllegalStateException(interrupted);
          }
        };
    check(2.0);
    assertOnly(Level.FAULT, "at a=3", "timeout");
  }

  @Test
  void dataInOtherUnits() throws IOException {
    check("observations.1.value=3000");
    assertOnly(Level.WARNING, "observed values of sum");
  }

  @ParameterizedTest
  @EnumSource(names = {"JACOBIAN", "ADJOINT", "TANGENT"})
  void derivativesAreTestedCheaplyAmongThousandsOfParameters(Ability ability) throws IOException {
    model.abilities = Set.of(ability);
    String[] large = {"parameters.2.size=5000", "observations.1.value=7500"};
    check(large);
    assertThat(findings).allMatch(each -> each.level() == Level.OK);
    assertThat(texts(Level.OK)).anyMatch(text -> text.contains("differences agree"));
    assertThat(model.calls.get()).isLessThan(35);

    findings.clear();
    model.slopeFactor = 1.02;
    check(large);
    assertOnly(Level.FAULT, "contradict", "for b,");
  }

  @Test
  void aWrongEntryIsPointedAtThoughTheOutputsAreSinglePrecision() throws IOException {
    model.abilities = Set.of(Ability.JACOBIAN);
    model.values = x -> Outcome.success((float) truth(x)[0], (float) truth(x)[1]);
    model.slopeFactor = -1;
    check();
    assertOnly(Level.FAULT, "for product and b it gives");
  }

  @Test
  void wrongSecondDerivatives() throws IOException {
    model.abilities = Set.of(Ability.JACOBIAN, Ability.SECOND_DERIVATIVES);
    model.curvatureFactor = -1;
    check();
    assertOnly(Level.FAULT, "second derivatives for a,");
  }

  @Test
  void derivativesThatTheStudyIgnoresAreNotTested() throws IOException {
    model.abilities = Set.of(Ability.JACOBIAN);
    model.slopeFactor = 2;
    check("sampler.derivatives=finite-differences");
    assertThat(findings).allMatch(each -> each.level() == Level.OK);
  }
}
