package org.rmlkit.internal.runs;

/**
 * One call of the model.
 *
 * @param parameters x
 * @param vector the weights or the direction of a derivative; empty for other calls
 * @param origin what the caller made x from, where that is hard to find again; the ledger keeps it,
 *     in single precision, for the {@link PastRun}
 */
public record Request(Call call, double[] parameters, double[] vector, double[] origin) {
  private static final double[] NO_VECTOR = {};

  /** Which method of the model is called. */
  public enum Call {
    VALUES("values"),
    JACOBIAN("jacobian"),
    SECOND_DERIVATIVES("second-derivatives"),
    ADJOINT("adjoint"),
    TANGENT("tangent");

    /** The name in the ledger. */
    public final String key;

    Call(String key) {
      this.key = key;
    }
  }

  /** Asks for g(x). */
  public static Request forValues(double[] parameters, double[] origin) {
    return new Request(Call.VALUES, parameters, NO_VECTOR, origin);
  }

  public Request(Call call, double[] parameters, double[] vector) {
    this(call, parameters, vector, NO_VECTOR);
  }

  public Request(Call call, double[] parameters) {
    this(call, parameters, NO_VECTOR);
  }
}
