package org.rmlkit.internal.methods.randomized;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.MultivariateNormalDistribution;
import org.apache.commons.math3.linear.EigenDecomposition;
import org.apache.commons.math3.linear.LUDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.rmlkit.internal.algebra.RandomStream;
import org.rmlkit.internal.algebra.Vectors;
import org.rmlkit.internal.methods.FormulaProblem;
import org.rmlkit.internal.methods.augmented.AugmentedWeight;
import org.rmlkit.internal.methods.randomized.SlackDensity.Tether;
import org.rmlkit.internal.problem.ProblemDefinition;
import org.rmlkit.internal.search.solve.Perturbation;
import org.rmlkit.internal.target.Linearization;
import org.rmlkit.internal.target.ModelAccess;
import org.rmlkit.spi.Ability;
import org.rmlkit.spi.ForwardModel;
import org.rmlkit.spi.Outcome;

/** The reduced formulas against the full matrices and densities that they stand for. */
class WeightFormulasTest {
  private static final double[] POSITION = {0.3, -0.5, 0.8};
  private static final double[] SLACK = {0.3, -0.2, 0.25, 0.1};

  /** The paper's map takes (x*, d*) to the prior and data draws, and d* = r − ρu. */
  @ParameterizedTest(name = "{0} data, derivatives of order {1} supplied")
  @CsvSource({"2, 0", "2, 1", "2, 2", "4, 0", "4, 1", "4, 2"})
  void determinantIsThatOfTheFullInverseMap(int data, int order) {
    double rho = 0.6;
    double[] expected = new double[1];
    FormulaProblem.withModel(
        problem(data),
        model -> {
          double[] residual = model.evaluate(POSITION).residual();
          double[] state = joined(POSITION, Vectors.plusScaled(residual, -rho, slack(data)));
          double[][] columns = new double[state.length][];
          double step = 1e-5;
          for (int j = 0; j < state.length; j++) {
            double[] unit = Vectors.unit(state.length, j);
            double[] ahead = inverseMap(Vectors.plusScaled(state, step, unit), rho, model);
            double[] behind = inverseMap(Vectors.plusScaled(state, -step, unit), rho, model);
            columns[j] = Vectors.scaled(0.5 / step, Vectors.minus(ahead, behind));
          }
          double determinant =
              new LUDecomposition(MatrixUtils.createRealMatrix(columns)).getDeterminant();
          expected[0] = Math.log(determinant) + data * Math.log(rho);
        });

    FormulaProblem.withModel(
        withDerivativesUpTo(order, problem(data)),
        model -> {
          Minimizer state = minimizer(data, model);
          assertThat(state.logDeterminant())
              .isCloseTo(expected[0], within(order == 0 ? 1e-3 : 1e-5));
          assertThat(new SlackDensity(state.at()).logGaussNewtonDeterminant())
              .as("the second derivatives matter here")
              .isNotCloseTo(expected[0], within(0.02));
        });
  }

  @ParameterizedTest(name = "{0} data, lambda {1}, kappa {2}")
  @CsvSource({"2, 0, 0", "2, 8, 0", "2, 0, 0.2", "4, 0, 0", "4, 8, 0", "4, 3, 0.5"})
  void checkedWeightIsTargetOverProposal(int data, double lambda, double kappa) {
    FormulaProblem.withModel(
        problem(data),
        model -> {
          Minimizer state = minimizer(data, model);
          Tether tether = new Tether(lambda, kappa);
          RealMatrix precision = precision(state.at(), tether);
          RealVector gap =
              MatrixUtils.createRealVector(state.slack()).subtract(mean(state.at(), precision));
          double logSlackDensity =
              (Math.log(new LUDecomposition(precision).getDeterminant())
                      - gap.dotProduct(precision.operate(gap)))
                  / 2;

          double weight =
              new SlackDensity(state.at()).logWeightTimesDeterminant(tether, state.slack());

          assertThat(weight - state.logDeterminant())
              .isCloseTo(logWeightWithoutSlackDensity(state) + logSlackDensity, within(1e-7));
        });
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 4})
  void augmentedWeightIsTargetOverProposal(int data) {
    double rho = 0.65;
    double gamma = 0.2;
    FormulaProblem.withModel(
        problem(data),
        model -> {
          Minimizer state = minimizer(data, model);
          double density =
              new MultivariateNormalDistribution(
                      Vectors.scaled(gamma / rho, state.at().point().residual()),
                      MatrixUtils.createRealIdentityMatrix(data)
                          .scalarMultiply(gamma * (1 - gamma) / (rho * rho))
                          .getData())
                  .density(state.slack());
          double normalizer = data * Math.log(2 * Math.PI) / 2;

          AugmentedWeight weight =
              AugmentedWeight.of(Minimizer.inverse(state.at(), state.slack()), state);

          assertThat(weight.log(new AugmentedWeight.Shape(rho, gamma)))
              .isCloseTo(
                  logWeightWithoutSlackDensity(state) + Math.log(density) + normalizer,
                  within(1e-9));
        });
  }

  /** Whitened by the true precision, the draws' second moments are those of standard normals. */
  @ParameterizedTest
  @ValueSource(ints = {2, 4})
  void slackIsDrawnFromItsDensity(int data) {
    int count = 20_000;
    // 5.4 standard errors of a variance: a false alarm on one of 10 moments in a million seeds.
    double tolerance = 5.4 * Math.sqrt(2.0 / count);
    FormulaProblem.withModel(
        problem(data),
        model -> {
          Linearization at = minimizer(data, model).at();
          Tether tether = new Tether(2, 0.3);
          RealMatrix precision = precision(at, tether);
          RealMatrix root = new EigenDecomposition(precision).getSquareRoot();
          RealVector mean = mean(at, precision);
          SlackDensity density = new SlackDensity(at);
          RandomStream random = RandomStream.of(1, "test", 0);
          RealMatrix moments = MatrixUtils.createRealMatrix(data, data);
          for (int i = 0; i < count; i++) {
            RealVector white =
                root.operate(
                    MatrixUtils.createRealVector(density.draw(tether, random)).subtract(mean));
            moments = moments.add(white.outerProduct(white.mapDivide(count)));
          }
          for (int row = 0; row < data; row++) {
            assertThat(moments.getRow(row))
                .containsExactly(Vectors.unit(data, row), within(tolerance));
          }
        });
  }

  private static ProblemDefinition problem(int data) {
    String[] expressions = {"a*b + sin(c)", "a^2 - b*c", "exp(-a*c)", "b/(1 + a)"};
    return FormulaProblem.read(
        """
        parameters:
          - {name: a, prior: {type: lognormal, median: 1, sigma: 0.5}}
          - {name: b, prior: {type: uniform, min: -1, max: 2}}
          - {name: c, prior: {type: normal, mean: 0.2, sd: 0.7}}
        correlation: [{between: [a, c], value: 0.4}]
        observations: %s
        model: {type: formula, expressions: %s}
        """
            .formatted(
                IntStream.range(0, data)
                    .mapToObj(
                        i -> "{name: d%s, value: 0.%s, sd: 0.%s}".formatted(i, 2 * i + 1, i + 4))
                    .toList(),
                Arrays.asList(expressions).subList(0, data)));
  }

  private static ProblemDefinition withDerivativesUpTo(int order, ProblemDefinition problem) {
    if (order == 2) {
      return problem;
    }
    ForwardModel full = problem.model().open(Optional.empty(), line -> {});
    ForwardModel limited =
        new ForwardModel() {
          @Override
          public Outcome evaluate(double[] parameters) {
            return full.evaluate(parameters);
          }

          @Override
          public Outcome jacobian(double[] parameters) {
            return full.jacobian(parameters);
          }

          @Override
          public Set<Ability> abilities() {
            return order == 1 ? Set.of(Ability.JACOBIAN) : Set.of();
          }
        };
    return new ProblemDefinition(
        "",
        problem.prior(),
        problem.observations(),
        (folder, messages) -> limited,
        problem.sampler());
  }

  private static double[] slack(int data) {
    return Arrays.copyOf(SLACK, data);
  }

  private static Minimizer minimizer(int data, ModelAccess model) {
    Linearization at = Objects.requireNonNull(model.linearize(model.evaluate(POSITION)));
    return Objects.requireNonNull(
        Minimizer.of(at, Objects.requireNonNull(model.secondDerivatives(at)), slack(data), model));
  }

  private static double[] inverseMap(double[] state, double rho, ModelAccess model) {
    double[] position = Arrays.copyOf(state, POSITION.length);
    Linearization at = Objects.requireNonNull(model.linearize(model.evaluate(position)));
    double[] residual = at.point().residual();
    double[] slack =
        Vectors.scaled(
            1 / rho,
            Vectors.minus(residual, Arrays.copyOfRange(state, position.length, state.length)));
    return joined(
        Vectors.plus(position, at.jacobian().transposeTimes(slack)),
        Vectors.minus(residual, slack));
  }

  private static double logWeightWithoutSlackDensity(Minimizer state) {
    Perturbation perturbation = Minimizer.inverse(state.at(), state.slack());
    return Vectors.squaredNorm(joined(perturbation.anchor(), perturbation.noise())) / 2
        - state.at().point().objective()
        - state.logDeterminant();
  }

  private static RealMatrix jacobian(Linearization at) {
    double[][] columns = new double[POSITION.length][];
    Arrays.setAll(columns, at.jacobian()::column);
    return MatrixUtils.createRealMatrix(columns).transpose();
  }

  private static RealMatrix precision(Linearization at, Tether tether) {
    RealMatrix gram = jacobian(at).multiply(jacobian(at).transpose());
    RealMatrix identity = MatrixUtils.createRealIdentityMatrix(gram.getRowDimension());
    return identity
        .add(gram.scalarMultiply(1 + tether.lambda()))
        .multiply(identity.add(gram.scalarMultiply(tether.kappa())));
  }

  private static RealVector mean(Linearization at, RealMatrix precision) {
    double[] offset = Vectors.minus(at.point().residual(), jacobian(at).operate(POSITION));
    return new LUDecomposition(precision).getSolver().solve(MatrixUtils.createRealVector(offset));
  }

  private static double[] joined(double[] first, double[] second) {
    return MatrixUtils.createRealVector(first)
        .append(MatrixUtils.createRealVector(second))
        .toArray();
  }
}
