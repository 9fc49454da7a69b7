package org.rmlkit.internal.diagnostics;

import static org.rmlkit.internal.diagnostics.Figures.rounded;

import java.util.ArrayList;
import java.util.List;
import org.rmlkit.internal.target.Precision;
import org.rmlkit.internal.target.RunWatch;

/** Says what {@code check} would say of the model, from the runs that a study makes anyway. */
public final class ModelRule {
  /** The first few runs lie close together, where a sound model may be flat. */
  private static final int RUNS_TO_CALL_DEAF = 20;

  private ModelRule() {}

  /** Returns the warnings, each of which reads the same for as long as it holds. */
  public static List<String> warnings(RunWatch watch, long runs) {
    List<String> warnings = new ArrayList<>();
    if (watch.seemsDeaf() && runs >= RUNS_TO_CALL_DEAF) {
      warnings.add(
          "No output responds to any parameter: every run gave the same values, so the answer only repeats the priors. See that the model reads its inputs and writes its outputs anew; 'rmlkit check' tries that.");
    }
    if (watch.jitter() > Precision.HARMLESS_NOISE) {
      warnings.add(
          "The model does not repeat itself: two runs at the same values differ by "
              + rounded(watch.jitter())
              + " standard deviations of the data's errors. The posterior takes in that noise, and costs more runs. Fix the model's random seed, or run it on one thread.");
    }
    return warnings;
  }
}
