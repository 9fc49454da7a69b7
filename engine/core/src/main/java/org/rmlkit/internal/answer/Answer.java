package org.rmlkit.internal.answer;

import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;

/**
 * A sampled posterior.
 *
 * @param method the name of the method used, never {@code auto}
 * @param methodReason why {@code auto} chose it; empty if the user did
 * @param tuning the method's settings as used, such as {@code rho}, by name
 * @param modes the modes found, heaviest first; empty if the method lists none
 * @param seconds the wall time of the sampling
 * @param exhibits the method's own figures to judge it by
 * @param explanations one for each of the first forecasts
 */
public record Answer(
    String method,
    String methodReason,
    Map<String, Double> tuning,
    Assessment assessment,
    OptionalDouble acceptance,
    OptionalDouble logEvidence,
    Draws draws,
    Proposals proposals,
    Predictions predictions,
    List<Mode> modes,
    RunTally runs,
    double seconds,
    List<Exhibit> exhibits,
    DataFit fit,
    List<Explanation> explanations) {
  /** Stands in place of a method where a model was only run at given draws. */
  public static final String PREDICTION = "predict";
}
