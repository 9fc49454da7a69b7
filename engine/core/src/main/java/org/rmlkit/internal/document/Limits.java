package org.rmlkit.internal.document;

/** How large a problem may be. Within these, reading fits a heap of 256 MB. */
public final class Limits {
  static final int FILE_MEGABYTES = 16;
  static final int YAML_LINE = 200_000;
  static final int NESTING = 50;

  /** Counted after aliases are expanded. */
  static final int VALUES = 1_000_000;

  static final int ALIASES = 100_000;
  static final int ALIASED_CHARACTERS = 10_000_000;
  public static final int PARAMETER_ENTRIES = 1_000_000;
  public static final int OBSERVATIONS = 500_000;

  /** The side of a dense correlation or covariance matrix. */
  public static final int DENSE_BLOCK = 2_000;

  /** The cells of all dense matrices of one kind together. */
  public static final int DENSE_CELLS = 2 * DENSE_BLOCK * DENSE_BLOCK;

  public static final int NAME_LENGTH = 200;

  private Limits() {}
}
