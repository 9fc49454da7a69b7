package org.rmlkit.spi;

import java.util.List;
import java.util.stream.IntStream;

/** One declared parameter and its place in x. */
public final class Parameter {
  private final String name;
  private final int offset;
  private final List<Integer> shape;
  private final int size;
  private final boolean wholeNumber;
  private final List<String> labels;

  private Parameter(
      String name, int offset, List<Integer> shape, boolean wholeNumber, List<String> labels) {
    this.wholeNumber = wholeNumber;
    this.labels = List.copyOf(labels);
    this.name = name;
    this.offset = offset;
    this.shape = List.copyOf(shape);
    this.size = shape.stream().reduce(1, Math::multiplyExact);
  }

  /** Describes the parameter that starts at {@code x[offset]}; see {@link #shape}. */
  public static Parameter of(String name, int offset, List<Integer> shape) {
    return new Parameter(name, offset, shape, false, List.of());
  }

  /** Returns a copy whose values are whole numbers. */
  public Parameter asWholeNumber() {
    return new Parameter(name, offset, shape, true, labels);
  }

  /** Returns a copy whose values 0, 1, 2 and on stand for these names. */
  public Parameter withLabels(List<String> names) {
    return new Parameter(name, offset, shape, true, names);
  }

  /** Tells whether x only ever holds whole numbers here. Write them as 3, and not as 3.0. */
  public boolean isWholeNumber() {
    return wholeNumber;
  }

  /**
   * Returns the names of the categories if the user gave names in place of numbers, or else none. x
   * then holds an index into this list.
   */
  public List<String> labels() {
    return labels;
  }

  /** Returns the name as declared. */
  public String name() {
    return name;
  }

  /** Returns the index in x of the first entry. */
  public int offset() {
    return offset;
  }

  /**
   * Returns no lengths for a scalar, one for a parameter with a {@code size}, and the cells along
   * each axis for a field. In x, the first axis varies fastest.
   */
  public List<Integer> shape() {
    return shape;
  }

  /** Returns the number of entries in x. */
  public int size() {
    return size;
  }

  /** Returns each entry's name: {@code k} for a scalar, else {@code k[0]}, {@code k[1]} and on. */
  public List<String> entryNames() {
    return shape.isEmpty()
        ? List.of(name)
        : IntStream.range(0, size).mapToObj(index -> name + "[" + index + "]").toList();
  }
}
