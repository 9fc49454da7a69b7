package org.rmlkit.internal.reading;

import java.util.Optional;
import org.rmlkit.internal.document.Limits;
import org.rmlkit.internal.table.Wording;

/** What a parameter or an observation may be called. */
public final class Names {
  private Names() {}

  /** Returns the cause and the remedy if a name will not do. */
  public static Optional<String> fault(String name) {
    if (name.isBlank()) {
      return Optional.of("The name is empty. Give one.");
    }
    if (name.length() > Limits.NAME_LENGTH) {
      return Optional.of(
          "The name is longer than the limit of "
              + Limits.NAME_LENGTH
              + " characters. Shorten it.");
    }
    for (int i = 0; i < name.length(); i++) {
      if (Character.isISOControl(name.charAt(i))) {
        return Optional.of(
            "The name "
                + Wording.quote(name)
                + " has a line break or a control character. Delete it.");
      }
    }
    return Optional.empty();
  }
}
