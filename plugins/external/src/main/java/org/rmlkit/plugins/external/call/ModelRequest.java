package org.rmlkit.plugins.external.call;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/**
 * One call of the model.
 *
 * @param vector the weights of an adjoint or the direction of a tangent; otherwise empty
 */
public record ModelRequest(Want want, double[] parameters, double[] vector) {
  /** What is asked for. In lower case, it is the key of the answer. */
  public enum Want {
    VALUES,
    JACOBIAN,
    ADJOINT,
    TANGENT;

    private final String key = name().toLowerCase(Locale.ROOT);

    public String key() {
      return key;
    }

    /** Returns the words of {@code want} and of {@code RMLKIT_WANT}. */
    public List<String> words() {
      return this == JACOBIAN ? List.of(VALUES.key, key) : List.of(key);
    }
  }

  public ModelRequest(Want want, double[] parameters) {
    this(want, parameters, new double[0]);
  }

  /** Returns a text that is equal for equal requests. */
  public String identity() {
    return new Hash()
        .add(want.key())
        .add(Arrays.toString(parameters))
        .add(Arrays.toString(vector))
        .finish();
  }
}
