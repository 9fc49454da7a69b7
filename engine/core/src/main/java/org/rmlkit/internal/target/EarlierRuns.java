package org.rmlkit.internal.target;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.rmlkit.internal.problem.ModelInputs;
import org.rmlkit.internal.problem.ProblemDefinition;
import org.rmlkit.internal.problem.prior.Prior;
import org.rmlkit.internal.runs.PastRun;

/**
 * The runs that other studies of the same model paid for, scored by today's priors and data. They
 * cost nothing, and are the same, in the same order, whenever the study resumes.
 *
 * <p>They are no draws from any known distribution, so they may serve as starts and as training
 * points, but never carry a weight. A study may itself ask for one of their x, such as the priors'
 * centre.
 */
public final class EarlierRuns {
  private static final Comparator<Point> BY_OBJECTIVE =
      Comparator.comparingDouble(Point::objective);

  private final Prior prior;
  private final ModelInputs inputs;
  private final Likelihood likelihood;
  private final FieldOrigins origins;
  private final Supplier<Stream<PastRun>> runs;
  private int count = -1;

  EarlierRuns(
      ProblemDefinition problem,
      Likelihood likelihood,
      FieldOrigins origins,
      Supplier<Stream<PastRun>> runs) {
    prior = problem.prior();
    inputs = problem.inputs();
    this.likelihood = likelihood;
    this.origins = origins;
    this.runs = runs;
  }

  /**
   * Reads those that today's priors and data allow, one at a time. The order is a fixed shuffle, so
   * the first few are a fair sample.
   */
  public Stream<Point> stream() {
    return runs.get().flatMap(run -> point(run).stream()).filter(Point::isUsable);
  }

  /** Returns the length of {@link #stream}. */
  public synchronized int count() {
    if (count < 0) {
      count = (int) stream().count();
    }
    return count;
  }

  /** Returns up to so many with the highest density, the best first. */
  public List<Point> best(int most) {
    PriorityQueue<Point> worstFirst = new PriorityQueue<>(BY_OBJECTIVE.reversed());
    stream()
        .forEach(
            point -> {
              worstFirst.add(point);
              if (worstFirst.size() > most) {
                worstFirst.remove();
              }
            });
    List<Point> best = new ArrayList<>(worstFirst);
    best.sort(BY_OBJECTIVE);
    return best;
  }

  private Optional<Point> point(PastRun run) {
    double[] known = new double[prior.entryCount()];
    Arrays.fill(known, Double.NaN);
    for (int input = 0; input < run.parameters().length; input++) {
      known[inputs.entries()[input]] = run.parameters()[input];
    }
    return origins
        .position(known, run.origin())
        .map(position -> likelihood.point(position, completed(known, position), run.values()));
  }

  /** Gives the parameters that the model never saw their values at z. */
  private double[] completed(double[] known, double[] position) {
    if (inputs.areAll()) {
      return known;
    }
    double[] parameters = prior.toPhysical(position);
    Arrays.setAll(parameters, entry -> inputs.include(entry) ? known[entry] : parameters[entry]);
    return parameters;
  }
}
