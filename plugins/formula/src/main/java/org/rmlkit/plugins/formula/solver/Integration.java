package org.rmlkit.plugins.formula.solver;

import java.util.function.BooleanSupplier;
import org.rmlkit.plugins.formula.solver.Solution.Cause;

/**
 * One integration. It chooses the steps, ends one on every time that is asked for and on every jump
 * of the rates, and changes from the explicit method to the implicit one if the system is stiff.
 */
public final class Integration {
  /** The usual margin below the step that the error predicts, which avoids most rejections. */
  private static final double SAFETY = 0.9;

  /** The error predicts the next step only within this factor. */
  private static final double MOST_CHANGE = 5;

  /** The first step tried, as a share of the whole. Control corrects it within a few steps. */
  private static final double FIRST_SHARE = 1e-3;

  /** Over fewer doubles than this, the stages' times cannot be told apart. */
  private static final double LEAST_ULPS = 16;

  /** Near time 0, the shortest step's share of the whole; kinetics may span 20 decades. */
  private static final double LEAST_SHARE = 1e-30;

  /** A step longer than the fastest decay time would be inaccurate, were that decay not over. */
  private static final double STIFF_DECAY_TIMES = 1;

  /** A passing transient makes fewer stiff steps than this. */
  private static final int STIFF_STEPS_TO_CHANGE = 15;

  /** With fewer explicit steps than this left, the implicit method's dearer steps gain nothing. */
  private static final double LEAST_STEPS_TO_SAVE = 500;

  private final Equations equations;
  private final IntegrationLimits limits;
  private final ErrorScale scale;
  private final double finalTime;
  private final double span;
  private Stepper stepper;
  private double time;
  private double[] states;
  private double[] next;
  private double step;
  private int attempts;
  private int stiffSteps;

  private Integration(
      Equations equations, IntegrationLimits limits, double start, double[] initial, double end) {
    this.equations = equations;
    this.limits = limits;
    scale = new ErrorScale(equations, limits, initial);
    finalTime = end;
    span = end - start;
    time = start;
    states = initial.clone();
    next = new double[initial.length];
    step = FIRST_SHARE * span;
    stepper = new DormandPrince(equations, scale);
    stepper.restart(time, states);
  }

  /**
   * Integrates from u at the start.
   *
   * @param times at least one, rising, and none before the start
   */
  public static Solution solve(
      Equations equations,
      IntegrationLimits limits,
      double start,
      double[] initial,
      double[] times,
      BooleanSupplier isCancelled) {
    return new Integration(equations, limits, start, initial, times[times.length - 1])
        .through(times, isCancelled);
  }

  private Solution through(double[] times, BooleanSupplier isCancelled) {
    double[][] reached = new double[times.length][];
    for (int k = 0; k < times.length; k++) {
      while (time < times[k]) {
        if (isCancelled.getAsBoolean()) {
          return new Solution.Abandoned(Cause.CANCELLED, time, states);
        }
        if (++attempts - k > limits.mostSteps()) {
          return new Solution.Abandoned(Cause.TOO_MANY_STEPS, time, states);
        }
        if (!tryStepTowards(times[k])) {
          return new Solution.Abandoned(Cause.NO_STEP, time, states);
        }
      }
      reached[k] = states.clone();
    }
    return new Solution.Reached(reached);
  }

  /** Takes a step or shortens the next, and returns false if neither can be done. */
  private boolean tryStepTowards(double target) {
    double shortest = Math.max(LEAST_ULPS * Math.ulp(time), LEAST_SHARE * span);
    double length = Math.max(shortest, Math.min(step, limits.longestStep()));
    double wanted = Math.min(target, time + length);
    double end = equations.endOfSmoothPart(time, wanted);
    if (end - time >= shortest) {
      double error = stepper.attempt(time, end, states, next);
      double fitting = (end - time) * change(error);
      if (!(error <= 1)) {
        if (length > shortest) {
          step = fitting;
          return true;
        }
        // No step is relatively accurate where a state leaves 0 by a kink or a jump of its rate.
        if (!Double.isFinite(error) || !scale.isNegligible(states, next)) {
          return false;
        }
      }
      // A step that was cut short says nothing against the longer one that was planned.
      step = end < time + length ? Math.max(step, fitting) : fitting;
      accept(end);
    }
    time = end;
    if (end < wanted) {
      time = Math.nextUp(end);
      stepper.restart(time, states);
    }
    return true;
  }

  private double change(double error) {
    double predicted = SAFETY * Math.pow(error, -1.0 / stepper.errorOrder());
    return predicted > 1 / MOST_CHANGE ? Math.min(predicted, MOST_CHANGE) : 1 / MOST_CHANGE;
  }

  private void accept(double end) {
    if (stepper instanceof DormandPrince explicit && isStiff(explicit, end)) {
      stepper = new Radau(equations, scale);
      stepper.restart(end, next);
    } else {
      stepper.accept(end, next);
    }
    double[] former = states;
    states = next;
    next = former;
    scale.notePeaks(states);
  }

  /** Stiffness that escapes the test still shows by using up half of the steps. */
  private boolean isStiff(DormandPrince explicit, double end) {
    double length = end - time;
    boolean isStiffStep = length * explicit.fastestDecay(next) > STIFF_DECAY_TIMES;
    stiffSteps = Math.max(0, stiffSteps + (isStiffStep ? 1 : -1));
    return (stiffSteps >= STIFF_STEPS_TO_CHANGE && finalTime - end > LEAST_STEPS_TO_SAVE * step)
        || attempts > limits.mostSteps() / 2;
  }
}
