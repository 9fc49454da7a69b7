package org.rmlkit.spi;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;

/**
 * The forward model g, from n parameter values x to m predicted data. Only {@link #evaluate} is
 * required.
 *
 * <p>x holds every parameter in physical units and in the order declared, fixed ones too, with the
 * entries of a sized parameter side by side. The data are in the observations' order, rows without
 * a measured value included. Matrices are flat and by rows. The model may change an array that it
 * is given, and may reuse an array that it returned on the same thread's next call.
 *
 * <p>A model that gives up at some x returns {@link Outcome#failure}. An exception stops the study,
 * and is for faults that no other x would cure: throw {@link InvalidInputException} for a wrong
 * set-up.
 */
@FunctionalInterface
public interface ForwardModel extends AutoCloseable {
  /** Computes g(x): m values. A value that is not finite makes the run a failure. */
  Outcome evaluate(double[] parameters);

  /** Returns the optional methods that the model implements. The host calls no others. */
  default Set<Ability> abilities() {
    return Set.of();
  }

  /**
   * Computes the m × n Jacobian: entry {@code i * n + j} is ∂g_i/∂x_j. See {@link
   * Ability#JACOBIAN}.
   */
  default Outcome jacobian(double[] parameters) {
    throw undeclared("jacobian");
  }

  /**
   * Computes the n × n matrix Σ w_i ∇²g_i for m weights w. See {@link Ability#SECOND_DERIVATIVES}.
   */
  default Outcome secondDerivatives(double[] parameters, double[] weights) {
    throw undeclared("secondDerivatives");
  }

  /** Computes the n values Gᵀw for m weights w, where G = ∂g/∂x. See {@link Ability#ADJOINT}. */
  default Outcome adjoint(double[] parameters, double[] weights) {
    throw undeclared("adjoint");
  }

  /** Computes the m values Gv for a direction v of length n. See {@link Ability#TANGENT}. */
  default Outcome tangent(double[] parameters, double[] direction) {
    throw undeclared("tangent");
  }

  /**
   * Starts several runs of g at once and returns without waiting, with one future for each x. The
   * host then calls this in place of {@link #evaluate}. See {@link Ability#BATCHES}.
   */
  default List<CompletableFuture<Outcome>> submit(List<double[]> parameterSets) {
    throw undeclared("submit");
  }

  /**
   * Returns how many calls may be in progress at once. A model that is not thread-safe returns 1.
   */
  default int maxConcurrency() {
    return Integer.MAX_VALUE;
  }

  /** Returns how many runs to keep in progress when the user does not say. */
  default int preferredConcurrency() {
    return Runtime.getRuntime().availableProcessors();
  }

  /**
   * Returns a text that changes whenever anything that determines the results changes, such as a
   * hash of the command and the input files. The host keeps a ledger of the runs of a model that
   * has one, and reuses them when a study resumes. A cheap model leaves it empty.
   */
  default Optional<String> fingerprint() {
    return Optional.empty();
  }

  /**
   * Returns what the {@link #fingerprint} is made of, as a hash for each label, such as a file's
   * name or "the command". When the fingerprint changes, the host names the labels that differ.
   */
  default Map<String, String> fingerprintParts() {
    return Map.of();
  }

  /**
   * Returns the fingerprints that earlier releases of the plugin gave this same model with these
   * same observations, so that their runs are still reused. The host asks only if its ledger holds
   * runs of a model that it does not know.
   */
  default List<String> formerFingerprints() {
    return List.of();
  }

  /**
   * Returns, for each observation, a text that says what is predicted there, such as a file, a
   * column and a time. Under one {@link #fingerprint}, equal keys must mean equal values.
   *
   * <p>A model that has keys leaves the observations out of its fingerprint. Its runs then outlive
   * the removal, renaming and reordering of rows. Without keys, any such change makes a new model.
   */
  default List<String> rowKeys() {
    return List.of();
  }

  /**
   * Reads g(x) for the present observations from what an earlier run left in {@link
   * ModelContext#stateFolder}, and runs nothing. The host asks when that run lacks one of the
   * {@link #rowKeys}.
   *
   * @param fingerprint the model's at the time of that run
   * @param parameters exactly that run's x
   * @return m values; empty if the run's output was not kept, or does not hold them all
   */
  default Optional<double[]> reread(String fingerprint, double[] parameters) {
    return Optional.empty();
  }

  /**
   * Returns the numbers that the model really receives for x, such as x rounded to the width of a
   * template's fields. The host uses this to size its finite-difference steps.
   */
  default double[] asReceived(double[] parameters) {
    return parameters;
  }

  /**
   * Ends the calls in progress soon, each as {@link Outcome#incomplete}, and refuses later ones
   * likewise. It is called from another thread.
   */
  default void cancel() {}

  /** Releases processes, connections and files. It is called once, last. */
  @Override
  default void close() {}

  private UnsupportedOperationException undeclared(String method) {
    return new UnsupportedOperationException(
        getClass().getName()
            + " does not implement "
            + method
            + "(). Implement it, or leave its ability out of abilities().");
  }
}
