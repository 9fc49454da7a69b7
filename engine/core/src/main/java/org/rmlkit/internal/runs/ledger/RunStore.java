package org.rmlkit.internal.runs.ledger;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.rmlkit.internal.runs.PastRun;
import org.rmlkit.internal.runs.Request;

/**
 * The runs in a folder's ledger, sorted into those of today's model and those set aside. It serves
 * any number of studies, one at a time, each through its {@link Ledger}.
 */
public final class RunStore implements AutoCloseable {
  /**
   * Runs of today's model that cannot be used, since their outputs were not kept.
   *
   * @param rows the rows that were added since
   */
  public record Outgrown(long runCount, List<String> rows) {}

  /** A call for a derivative, and what the model gave. */
  public record PastDerivative(Request request, double[] values) {}

  private final LedgerFile file;
  private final LedgerContents contents;
  private final ModelUnderStudy subject;
  private final ModelVersion current;
  private final RunReader reader;

  private RunStore(LedgerFile file, ModelUnderStudy subject, ModelVersion current) {
    this.file = file;
    this.subject = subject;
    this.current = current;
    contents = file.contents();
    reader = new RunReader(subject, current, file, id -> contents.version(id).orElse(current));
  }

  /** Opens a folder's ledger, or starts one. */
  public static RunStore open(Path folder, ModelUnderStudy subject) {
    ModelVersion current = ModelVersion.of(subject);
    RunStore store = new RunStore(LedgerFile.open(folder), subject, current);
    try {
      store.bringUpToDate();
    } catch (RuntimeException fault) {
      store.close();
      throw fault;
    }
    return store;
  }

  private void bringUpToDate() {
    if (contents.version(current.id()).isEmpty()) {
      file.note(current.toLine());
    }
    Set<String> unknown =
        contents.runs().stream()
            .map(StoredRun::model)
            .filter(id -> contents.version(id).isEmpty())
            .collect(Collectors.toSet());
    if (!unknown.isEmpty()) {
      List<String> fingerprints = new ArrayList<>(subject.model().formerFingerprints());
      fingerprints.add(subject.model().fingerprint().orElseThrow());
      fingerprints.stream()
          .map(fingerprint -> ModelVersion.idInFormat1(subject, fingerprint))
          .filter(unknown::remove)
          .forEach(id -> file.note(current.under(id).toLine()));
    }
    // The study may have been interrupted because its simulator had stopped working.
    contents.unconfirmedFailures().forEach(place -> file.note(Ledger.withdrawal(place)));
  }

  public Path path() {
    return file.path();
  }

  /** Returns a hash of the model that its rows do not change. */
  public String family() {
    return current.family();
  }

  public int damagedLines() {
    return file.damagedLines();
  }

  /**
   * Starts or resumes a study.
   *
   * @param signature identifies all of the problem but its model and its goal
   */
  public Ledger study(String signature) {
    Predicate<String> isOurs = ourModels();
    StudyIndex index =
        new StudyIndex(
            signature,
            contents.runs().stream()
                .filter(run -> isOurs.test(run.model()) && stillHolds(run) && reader.isUsable(run))
                .flatMap(run -> reader.inTodaysOrder(run).stream())
                .toList(),
            contents.rounds().stream()
                .filter(round -> isOurs.test(round.model()) && !isReordered(round.model()))
                .toList());
    return new Ledger(file, subject, current.id(), index, reader);
  }

  private boolean isReordered(String model) {
    return InputOrder.between(contents.version(model).orElse(current), current).isReordered();
  }

  /** A change that leaves all values as they were may be the very one that mends a crash. */
  private boolean stillHolds(StoredRun run) {
    return run.ending() == StoredRun.Ending.SUCCESS
        || contents.version(run.model()).orElse(current).family().equals(current.family());
  }

  /** Returns a hash of what some rows predict, which their names and places do not change. */
  public String signatureOf(int[] rows) {
    return Hashes.of(
        Arrays.toString(Arrays.stream(rows).mapToLong(row -> current.rows()[row]).toArray()));
  }

  private Predicate<String> ourModels() {
    Set<String> families = contents.familiesLike(current.family(), current.rows());
    return id -> contents.version(id).filter(old -> families.contains(old.family())).isPresent();
  }

  /** Returns the runs of today's model that lack some of today's rows, if there are any. */
  public Optional<Outgrown> outgrown() {
    Predicate<String> isOurs = ourModels();
    Map<Boolean, List<StoredRun>> byUse =
        contents.runs().stream()
            .filter(run -> run.hasValues() && isOurs.test(run.model()))
            .collect(Collectors.partitioningBy(reader::isUsable));
    Set<Long> repeated =
        byUse.getOrDefault(true, List.of()).stream()
            .map(StoredRun::input)
            .collect(Collectors.toSet());
    List<StoredRun> lost =
        byUse.getOrDefault(false, List.of()).stream()
            .filter(run -> !repeated.contains(run.input()) && reader.rowsAddedSince(run).length > 0)
            .toList();
    if (lost.isEmpty()) {
      return Optional.empty();
    }
    int[] added = reader.rowsAddedSince(lost.get(lost.size() - 1));
    return Optional.of(
        new Outgrown(lost.size(), Arrays.stream(added).mapToObj(subject.rowNames()::get).toList()));
  }

  /** Returns the runs of each other model, the one used last first. */
  public List<SetAside> setAside() {
    Predicate<String> isOurs = ourModels();
    Map<Set<String>, List<StoredRun>> byFamilies = new HashMap<>();
    Map<String, Set<String>> familiesOf = new HashMap<>();
    for (StoredRun run : contents.runs()) {
      if (run.hasValues() && !isOurs.test(run.model())) {
        Set<String> families =
            familiesOf.computeIfAbsent(
                run.model(),
                id ->
                    contents.familiesLike(
                        contents.version(id).map(ModelVersion::family).orElse(id), current.rows()));
        byFamilies.computeIfAbsent(families, unused -> new ArrayList<>()).add(run);
      }
    }
    Set<String> keptForAnyRows = contents.familiesLike(current.family(), new long[0]);
    return byFamilies.values().stream()
        .map(
            runs -> {
              Optional<ModelVersion> then = contents.version(runs.get(runs.size() - 1).model());
              boolean wasKept =
                  then.filter(old -> keptForAnyRows.contains(old.family())).isPresent();
              return new SetAside(runs, then, current, wasKept);
            })
        .sorted(Comparator.comparingLong(other -> -other.lastRun().span().start()))
        .toList();
  }

  /**
   * Returns up to so many runs of another model to repeat, spread from its last to its first: the
   * last lie near a posterior, the first far from it. There are none if the models take other
   * parameters, or if its runs lack one of today's rows.
   */
  public List<PastRun> samplesOf(SetAside other, int count) {
    List<StoredRun> usable = other.runs().stream().filter(reader::isUsable).toList();
    return IntStream.range(0, usable.isEmpty() ? 0 : count)
        .map(i -> (int) ((usable.size() - 1L) * (count - 1 - i) / Math.max(1, count - 1)))
        .distinct()
        .mapToObj(usable::get)
        .flatMap(run -> reader.read(run).stream())
        .toList();
  }

  /**
   * Returns another model's last usable call for a derivative, which its values do not vouch for.
   */
  public Optional<PastDerivative> derivativeOf(SetAside other) {
    Set<String> models = other.runs().stream().map(StoredRun::model).collect(Collectors.toSet());
    return contents.runs().stream()
        .filter(run -> !run.isForValues() && run.ending() == StoredRun.Ending.SUCCESS)
        .filter(run -> models.contains(run.model()) && reader.isUsable(run))
        .reduce((earlier, later) -> later)
        .flatMap(run -> file.read(run.span()))
        .flatMap(RunStore::derivativeIn);
  }

  private static Optional<PastDerivative> derivativeIn(LedgerLine line) {
    return Arrays.stream(Request.Call.values())
        .filter(call -> call.key.equals(line.text("call")))
        .map(call -> new Request(call, line.numbers("x"), line.numbers("vector")))
        .map(request -> new PastDerivative(request, line.numbers("values")))
        .findFirst();
  }

  /** Records that another model gives the results of today's, so that its successes count. */
  public void keep(SetAside other) {
    ModelVersion old = other.version().orElseGet(() -> current.asFormer(other.lastRun().model()));
    if (!other.isDescribed()) {
      file.note(old.toLine());
    }
    file.note(current.agreementWith(old));
    file.writeNotes();
  }

  @Override
  public void close() {
    file.close();
  }
}
