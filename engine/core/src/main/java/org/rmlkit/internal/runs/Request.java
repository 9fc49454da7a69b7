package org.rmlkit.internal.runs;

/**
 * One call of the model.
 *
 * @param parameters x
 * @param vector the weights or the direction of a derivative; empty for other calls
 */
public record Request(Call call, double[] parameters, double[] vector) {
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

  public Request(Call call, double[] parameters) {
    this(call, parameters, NO_VECTOR);
  }
}
