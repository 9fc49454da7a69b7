package org.rmlkit.internal.methods;

import java.util.List;
import java.util.stream.Stream;
import org.rmlkit.internal.answer.Exhibit;

/**
 * What a method has to say of its own sample, beyond the rules that hold for all.
 *
 * @param doubts reasons not to trust it, each with what to do next
 * @param warnings what the user should know, though the answer stands
 * @param exhibits figures to judge it by
 */
public record Remarks(List<String> doubts, List<String> warnings, List<Exhibit> exhibits) {
  public static final Remarks NONE = new Remarks(List.of(), List.of(), List.of());

  public static Remarks doubt(String reason) {
    return new Remarks(List.of(reason), List.of(), List.of());
  }

  public static Remarks warning(String text) {
    return new Remarks(List.of(), List.of(text), List.of());
  }

  public Remarks and(Remarks more) {
    return new Remarks(
        joined(doubts, more.doubts),
        joined(warnings, more.warnings),
        joined(exhibits, more.exhibits));
  }

  private static <T> List<T> joined(List<T> first, List<T> second) {
    return Stream.concat(first.stream(), second.stream()).toList();
  }
}
