package org.rmlkit.spi;

import java.util.List;

/** What all factories share: a type name and self-describing settings. */
public interface Factory {
  /** Returns the name that a problem file gives as {@code type}, in lower case. */
  String type();

  /** Returns one sentence for {@code rmlkit plugins} and for editors. */
  String description();

  /**
   * Returns the keys that may stand beside {@code type}. The host refuses other keys and missing
   * required ones before it calls the factory.
   */
  default List<Setting> settings() {
    return List.of();
  }
}
