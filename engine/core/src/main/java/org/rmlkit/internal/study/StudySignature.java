package org.rmlkit.internal.study;

import java.util.Arrays;
import java.util.Objects;
import java.util.TreeMap;
import org.rmlkit.internal.algebra.RandomStream;
import org.rmlkit.internal.algebra.Vectors;
import org.rmlkit.internal.problem.ProblemDefinition;
import org.rmlkit.internal.problem.SamplerSettings;
import org.rmlkit.internal.problem.prior.Prior;
import org.rmlkit.internal.runs.ledger.Hashes;
import org.rmlkit.internal.runs.ledger.RunStore;
import org.rmlkit.internal.target.Likelihood;
import org.rmlkit.internal.target.Point;

/**
 * The hash by which a ledger knows a study. It changes when a replay would ask for other runs, so
 * it leaves out the goal, all names, and the rows that are only predicted.
 */
final class StudySignature {
  /** Half of the hash tells a folder's few studies apart, and each of their lines carries it. */
  private static final int DIGITS = 16;

  private StudySignature() {}

  /** Priors and errors are known by what they do to fixed numbers. */
  static String of(ProblemDefinition problem, RunStore store) {
    RandomStream random = RandomStream.of(0, "signature", 0);
    Prior prior = problem.prior();
    double[] position = random.normals(prior.dimension());
    double[] parameters = prior.toPhysical(position);
    int[] fitted = problem.observations().fittedRows();
    double[] observed = problem.observations().values();
    double[] predicted = new double[observed.length];
    for (int row : fitted) {
      // Positive, as some error models require, and of the measurement's size.
      predicted[row] = (observed[row] == 0 ? 1 : Math.abs(observed[row])) * (1 + random.uniform());
    }
    Point probe = Likelihood.of(problem).point(position, parameters, predicted);
    SamplerSettings settings = problem.sampler();
    return Hashes.of(
            release(),
            coarse(parameters),
            coarse(prior.toPhysical(random.normals(prior.dimension()))),
            store.signatureOf(fitted),
            Arrays.toString(
                Arrays.stream(Vectors.select(observed, fitted))
                    .mapToLong(Double::doubleToLongBits)
                    .toArray()),
            coarse(probe.residual()),
            settings.method() + " " + settings.seed() + " " + settings.finiteDifferences(),
            settings.emulate().name(),
            new TreeMap<>(settings.methodSettings()).toString())
        .substring(0, DIGITS);
  }

  /** Another release may ask for other runs. As a new study it learns from all the old ones. */
  private static String release() {
    return Objects.toString(StudySignature.class.getPackage().getImplementationVersion());
  }

  /** In single precision, so that the last bits of a computation do not count. */
  private static String coarse(double... values) {
    return Arrays.toString(
        Arrays.stream(values).mapToInt(value -> Float.floatToIntBits((float) value)).toArray());
  }
}
