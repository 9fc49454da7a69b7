package org.rmlkit.internal.runs.ledger;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;

/** The runs of another model than today's, and how that model differed. */
public final class SetAside {
  private final List<StoredRun> runs;
  private final Optional<ModelVersion> then;
  private final ModelVersion now;
  private final boolean wasKept;

  /**
   * Takes the runs of one family.
   *
   * @param runs those with values, in the order of their lines; at least one
   * @param then the model of the last of them, unless the ledger does not describe it
   */
  SetAside(List<StoredRun> runs, Optional<ModelVersion> then, ModelVersion now, boolean wasKept) {
    this.runs = runs;
    this.then = then;
    this.now = now;
    this.wasKept = wasKept;
  }

  public int runCount() {
    return runs.size();
  }

  /** Tells whether the runs were kept once, when some of today's rows were not there to compare. */
  public boolean wasKept() {
    return wasKept;
  }

  /** Tells whether the ledger says what that model was made of; one of format 1 does not. */
  public boolean isDescribed() {
    return then.isPresent();
  }

  /** Returns the files and settings that both models have, but that differ. */
  public List<String> changed() {
    Map<String, String> old = oldParts();
    boolean isReordered = InputOrder.between(then.orElse(now), now).isReordered();
    return labels(
            now.parts(),
            label -> old.containsKey(label) && !old.get(label).equals(now.parts().get(label)))
        .stream()
        .map(
            label ->
                isReordered && label.equals(ModelVersion.PARAMETERS)
                    ? "the order of the parameters"
                    : label)
        .toList();
  }

  public List<String> added() {
    return labels(now.parts(), label -> !oldParts().containsKey(label));
  }

  public List<String> removed() {
    return labels(oldParts(), label -> !now.parts().containsKey(label));
  }

  private Map<String, String> oldParts() {
    return then.orElse(now).parts();
  }

  private static List<String> labels(Map<String, String> parts, Predicate<String> test) {
    return parts.keySet().stream().filter(test).toList();
  }

  List<StoredRun> runs() {
    return runs;
  }

  StoredRun lastRun() {
    return runs.get(runs.size() - 1);
  }

  Optional<ModelVersion> version() {
    return then;
  }
}
