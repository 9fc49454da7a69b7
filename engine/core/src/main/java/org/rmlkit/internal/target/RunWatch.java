package org.rmlkit.internal.target;

import java.util.Arrays;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.rmlkit.internal.problem.ModelInputs;

/**
 * What all the runs of a study show of the model, whichever method made them. Any thread may add a
 * point, and nothing here depends on their order.
 */
public final class RunWatch {
  private volatile @Nullable Point bestFit;
  private volatile @Nullable Point first;
  private volatile boolean inputsVary;
  private volatile boolean outputsVary;
  private volatile double jitter;

  private final ModelInputs inputs;

  private final boolean estimatesNoise;

  RunWatch(ModelInputs inputs, boolean estimatesNoise) {
    this.inputs = inputs;
    this.estimatesNoise = estimatesNoise;
  }

  /** Takes no lock for an ordinary point, since a formula makes millions. */
  Point note(Point point) {
    Point best = bestFit;
    if (point.isUsable() && (best == null || !outputsVary || distance(point) <= distance(best))) {
      noteSlowly(point);
    }
    return point;
  }

  private synchronized void noteSlowly(Point point) {
    Point best = bestFit;
    if (best == null
        || distance(point) < distance(best)
        || (distance(point) == distance(best)
            && Arrays.compare(point.position(), best.position()) < 0)) {
      bestFit = point;
    }
    Point other = first;
    if (other == null) {
      first = point;
      return;
    }
    if (!Arrays.equals(inputs.select(point.parameters()), inputs.select(other.parameters()))) {
      inputsVary = true;
    }
    if (!Arrays.equals(point.predicted(), other.predicted())) {
      outputsVary = true;
    }
  }

  /** The priors count where the sd is estimated, or else any run would fit with a vast one. */
  private double distance(Point point) {
    return estimatesNoise ? point.objective() : point.misfit();
  }

  void noteJitter(double distance) {
    jitter = distance;
  }

  /** Returns the run that came nearest to the data. */
  public Optional<Point> bestFit() {
    return Optional.ofNullable(bestFit);
  }

  /** Tells whether different inputs have been run, and all gave the same outputs. */
  public boolean seemsDeaf() {
    return inputsVary && !outputsVary;
  }

  /**
   * Returns how far apart two runs at the same x were, in sds of the data; 0 if none was repeated.
   */
  public double jitter() {
    return jitter;
  }
}
