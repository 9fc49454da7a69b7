package org.rmlkit.plugins.formula;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.junit.jupiter.params.provider.Arguments.arguments;
import static org.rmlkit.plugins.formula.Formulas.compile;
import static org.rmlkit.plugins.formula.Formulas.overTimes;
import static org.rmlkit.plugins.formula.Formulas.values;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.rmlkit.spi.Ability;
import org.rmlkit.spi.ForwardModel;
import org.rmlkit.spi.InvalidInputException;
import org.rmlkit.spi.Outcome;
import org.rmlkit.testkit.TestContext;
import org.rmlkit.testkit.TestSettings;

class OdeTest {
  private static final double[] X = {0.7, 3};

  /** Reads states as "name; initial; rate", and lets the rows observe y. */
  static Map<String, Object> system(String... states) {
    List<Map<String, String>> items =
        Stream.of(states)
            .map(state -> state.split("; "))
            .map(parts -> Map.of("name", parts[0], "initial", parts[1], "rate", parts[2]))
            .toList();
    return Map.of("time", "t", "states", items, "expression", "y");
  }

  /** Changes keys, each followed by its value. An empty text removes the key. */
  static Map<String, Object> with(Map<String, Object> settings, Object... changes) {
    Map<String, Object> changed = new HashMap<>(settings);
    for (int i = 0; i < changes.length; i += 2) {
      changed.put((String) changes[i], changes[i + 1]);
    }
    changed.values().remove("");
    return changed;
  }

  private static ForwardModel model(Map<String, ?> settings, TestContext context) {
    return new OdeFactory().create(TestSettings.of(settings), context);
  }

  /** Each case is the states, then the closed form of y. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          y; b; -a*y                                  | b*exp(-a*t)
          y; b*1e-15; -a*y                            | b*1e-15*exp(-a*t)
          y; 0.1; a*y*(1 - y/b)                       | b/(1 + (b/0.1 - 1)*exp(-a*t))
          y; b; v & v; 0; -a^2*y                      | b*cos(a*t)
          y; 0; b*t^7 + a                             | b*t^8/8 + a*t
          y; 0; a*max(0, t - 0.9)                     | a*max(0, t - 0.9)^2/2
          y; 0; b*step(t - 0.9)*step(0.901 - t) - a*y | step(t - 0.9)*b/a*(exp(a*(0.901 - t)) - exp(a*(0.9 - t)))
          y; 0; b*exp(-((t - 5)/0.1)^2)               | step(t - 5)*b*0.1*sqrt(pi)
          y; 0; a*u - 1e7*y & u; b; -a*u              | a*b/(1e7 - a)*exp(-a*t)
          y; b; -1e6*a*(y - b*cos(t)) - b*sin(t)      | b*cos(t)
          u; a; 0 & y; b - u; u                       | b - a + a*t
          """)
  void valuesAndSensitivitiesMatchTheClosedForm(String states, String solution) {
    TestContext context = overTimes(10, 0.5, 2, 0.5);
    assertSame(model(system(states.split(" & ")), context), compile(solution, context), X);
  }

  /** The expected values are those of SciPy's LSODA at a relative tolerance of 1e-12. */
  @Test
  void robertsonsKineticsAreSolvedInFewSteps() {
    TestContext context =
        new TestContext()
            .withParameter("k", 3)
            .withCovariate("t", 40, 40, 1e11, 1e11)
            .withCovariate("species", "A", "B", "A", "B");
    ForwardModel model = model(with(robertson(), "max_steps", 2000), context);
    double[] expected = {0.7158270687, 9.185534765e-6, 2.083340150e-8, 8.333360770e-14};
    double[] rates = {0.04, 3e7, 1e4};
    double[] actual = values(model.evaluate(rates));
    for (int i = 0; i < expected.length; i++) {
      assertThat(actual[i]).isCloseTo(expected[i], withinPercentage(1e-4));
    }
    // At late times A = k3² / (k1² k2 t), which gives its derivative by k1.
    assertThat(values(model.jacobian(rates))[6])
        .isCloseTo(-2 * expected[2] / rates[0], withinPercentage(1e-2));
  }

  static Map<String, Object> robertson() {
    return with(
        system("A; 1; -k[0]*A + k[2]*B*C", "B; 0; k[0]*A - k[2]*B*C - k[1]*B^2", "C; 0; k[1]*B^2"),
        "expression",
        "",
        "observe",
        "species");
  }

  @Test
  void theToleranceSetsTheError() {
    double[] errors =
        Stream.of(1e-3, 1e-11)
            .map(tolerance -> with(system("y; 1; -a*y"), "tolerance", tolerance))
            .mapToDouble(settings -> values(model(settings, overTimes(10)).evaluate(X))[0])
            .map(value -> Math.abs(value * Math.exp(7) - 1))
            .toArray();
    assertThat(errors[0]).isBetween(1e-6, 1e-2);
    assertThat(errors[1]).isLessThan(1e-10);
  }

  @Test
  void columnsSplitTheRowsIntoSeries() {
    TestContext context =
        new TestContext()
            .withParameter("k", 2)
            .withCovariate("t", 3, 3, 4, 5)
            .withCovariate("subject", "ann", "bob", "ann", "ann")
            .withCovariate("dose", 1, 2, 1, 4)
            .withCovariate("heat", 1, 1, 2, 1);
    Map<String, Object> settings =
        with(system("y; dose; -loss"), "outputs", Map.of("loss", "heat*k[subject]*y"), "start", 2);
    assertSame(
        model(with(settings, "by", "heat"), context),
        compile("dose*exp(-heat*k[subject]*(t - 2))", context),
        X);
    assertThatThrownBy(() -> model(settings, context))
        .hasMessageContainingAll("'heat'", "'obs1'", "'obs3'", "'by'");
  }

  @Test
  void aColumnChoosesAmongStatesAndOutputs() {
    TestContext context = overTimes(1, 1, 2).withCovariate("what", "y", "seen", "seen");
    Map<String, Object> settings =
        with(
            system("y; 0; a"),
            "expression",
            "",
            "observe",
            "what",
            "outputs",
            Map.of("seen", "b*y + t"));
    assertThat(values(model(settings, context).evaluate(X)))
        .containsExactly(new double[] {0.7, 3.1, 6.2}, within(1e-12));
  }

  @Test
  void aJumpThatAParameterMovesIsLeftToDifferences() {
    ForwardModel delayed = model(system("y; 0; b*step(t - a)"), overTimes(2));
    assertThat(values(delayed.evaluate(X))[0]).isCloseTo(3.9, withinPercentage(1e-10));
    assertThat(delayed.abilities()).isEmpty();
    ForwardModel overflow = model(system("u; 0; a", "y; 0; b*step(u - 0.7)"), overTimes(2));
    assertThat(values(overflow.evaluate(X))[0]).isCloseTo(3, withinPercentage(1e-5));
    assertThat(overflow.abilities()).isEmpty();
    assertThat(model(system("y; 0; b*step(t - 1)"), overTimes(2)).abilities())
        .contains(Ability.JACOBIAN);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          y; b; y^2                 | grows without bound
          y; b; -1/y                | The integration
          y; b; sqrt(a - t)         | is undefined
          y; log(a - b); 1          | y = NaN
          y; b; exp(y*1e3)          | cannot go on
          y; b; -sign(y)            | The integration
          y; b; v & v; 0; -1e14*y   | max_steps
          y; b; floor(1e9*t)        | max_steps
          """)
  void anIntegrationThatCannotEndIsAFailedRun(String states, String reason) {
    Map<String, Object> settings = with(system(states.split(" & ")), "max_steps", 5000);
    assertThat(model(settings, overTimes(10)).evaluate(X))
        .isInstanceOfSatisfying(
            Outcome.Failure.class, failure -> assertThat(failure.reason()).contains(reason));
  }

  @Test
  void aCancelledRunIsIncomplete() {
    ForwardModel model = model(system("y; 1; -y"), overTimes(1));
    model.cancel();
    assertThat(model.evaluate(X)).isInstanceOf(Outcome.Incomplete.class);
  }

  static Stream<Arguments> faults() {
    Map<String, Object> decay = system("y; 1; -a*y");
    return Stream.of(
        arguments(with(decay, "time", "day"), "no column 'day'"),
        arguments(with(decay, "time", "gap"), "no time for the observation 'obs2'"),
        arguments(with(decay, "start", 1.5), "'obs1' (row 1) is 1"),
        arguments(with(decay, "start", "2024-02-30"), "is not a date"),
        arguments(with(decay, "tolerance", 0), "from 1e-13"),
        arguments(with(decay, "max_steps", 0), "above zero"),
        arguments(with(decay, "expression", ""), "exactly one"),
        arguments(with(decay, "expression", "", "observe", "what"), "'obs2' (row 2) is 'z'"),
        arguments(with(decay, "states", List.of()), "0 states"),
        arguments(
            with(decay, "outputs", Map.of("p", "q", "q", "p"), "expression", "p"), "p -> q -> p"),
        arguments(system("y; y; 1"), "y -> y"),
        arguments(system("a; 1; 1"), "name of a parameter"),
        arguments(system("y; 1; 1", "y; 1; 1"), "name of a state"),
        arguments(system("prey; 1; -pery"), "Did you mean 'prey'?"));
  }

  @ParameterizedTest
  @MethodSource("faults")
  void faultIsExplained(Map<String, ?> settings, String message) {
    TestContext context =
        overTimes(1, 2).withCovariate("gap", 1, Double.NaN).withCovariate("what", "y", "z");
    assertThatThrownBy(() -> model(settings, context))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining(message);
  }

  private static void assertSame(ForwardModel actual, ForwardModel expected, double[] x) {
    assertClose(values(actual.evaluate(x)), values(expected.evaluate(x)), 1e-6);
    assertClose(values(actual.jacobian(x)), values(expected.jacobian(x)), 1e-5);
  }

  private static void assertClose(double[] actual, double[] expected, double shareOfLargest) {
    double largest = Arrays.stream(expected).map(Math::abs).max().orElseThrow();
    assertThat(actual).containsExactly(expected, within(shareOfLargest * largest));
  }
}
