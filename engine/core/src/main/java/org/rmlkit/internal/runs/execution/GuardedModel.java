package org.rmlkit.internal.runs.execution;

import java.util.List;
import java.util.concurrent.CompletionException;
import org.jspecify.annotations.Nullable;
import org.rmlkit.internal.runs.Request;
import org.rmlkit.internal.runs.StudyFailedException;
import org.rmlkit.spi.Ability;
import org.rmlkit.spi.ForwardModel;
import org.rmlkit.spi.InvalidInputException;
import org.rmlkit.spi.Outcome;

/** Calls a plugin's model and holds it to the SPI, so that its faults cannot reach the answer. */
public final class GuardedModel implements AutoCloseable {
  private final ForwardModel model;
  private final List<String> outputNames;
  private final @Nullable Batcher batcher;

  public GuardedModel(ForwardModel model, List<String> outputNames) {
    this.model = model;
    this.outputNames = outputNames;
    batcher = model.abilities().contains(Ability.BATCHES) ? new Batcher(model) : null;
  }

  public Outcome call(Request request) {
    Outcome outcome;
    try {
      outcome = callUnchecked(request);
    } catch (CompletionException wrapped) {
      throw explain(wrapped.getCause() == null ? wrapped : wrapped.getCause());
    } catch (RuntimeException | LinkageError | AssertionError | StackOverflowError thrown) {
      throw explain(thrown);
    }
    if (outcome == null) {
      throw new StudyFailedException(
          "The model returned null. Return Outcome.success(values) or Outcome.failure(reason).");
    }
    return outcome instanceof Outcome.Success success ? checked(request, success) : outcome;
  }

  private Outcome callUnchecked(Request request) {
    double[] parameters = request.parameters().clone();
    return switch (request.call()) {
      case VALUES -> batcher == null ? model.evaluate(parameters) : batcher.evaluate(parameters);
      case JACOBIAN -> model.jacobian(parameters);
      case SECOND_DERIVATIVES -> model.secondDerivatives(parameters, request.vector().clone());
      case ADJOINT -> model.adjoint(parameters, request.vector().clone());
      case TANGENT -> model.tangent(parameters, request.vector().clone());
    };
  }

  private Outcome checked(Request request, Outcome.Success success) {
    double[] values = success.values().clone();
    long entries = request.parameters().length;
    long expected = expectedLength(request);
    if (values.length != expected) {
      throw new StudyFailedException(
          "Asked for its %s, the model returned %s numbers, but %s observations and %s parameter values call for %s. Make the model and the problem file agree."
              .formatted(request.call().key, values.length, outputNames.size(), entries, expected));
    }
    for (int i = 0; i < values.length; i++) {
      if (!Double.isFinite(values[i])) {
        return Outcome.failure(
            request.call() == Request.Call.VALUES
                ? "a result is not finite\n" + outputNames.get(i) + " is " + values[i]
                : "a derivative is not finite");
      }
    }
    return Outcome.success(values);
  }

  /** Returns how many numbers a call must give. */
  long expectedLength(Request request) {
    long entries = request.parameters().length;
    return switch (request.call()) {
      case VALUES, TANGENT -> outputNames.size();
      case JACOBIAN -> outputNames.size() * entries;
      case SECOND_DERIVATIVES -> entries * entries;
      case ADJOINT -> entries;
    };
  }

  private static RuntimeException explain(Throwable thrown) {
    if (thrown instanceof InvalidInputException invalid) {
      return invalid;
    }
    StackTraceElement[] trace = thrown.getStackTrace();
    return new StudyFailedException(
        "The model threw "
            + thrown
            + (trace.length == 0 ? "" : " in " + trace[0])
            + ". If it cannot compute at some parameter values, have it return"
            + " Outcome.failure(reason) there.",
        thrown);
  }

  @Override
  public void close() {
    if (batcher != null) {
      batcher.close();
    }
  }
}
