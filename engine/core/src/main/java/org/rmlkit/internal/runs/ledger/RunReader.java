package org.rmlkit.internal.runs.ledger;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.rmlkit.internal.algebra.Vectors;
import org.rmlkit.internal.runs.PastRun;
import org.rmlkit.internal.runs.ledger.LineFile.Span;

/** Gives the values of stored runs for today's rows, whatever rows they were made for. */
final class RunReader {
  /** Values read from kept outputs are held up to 16 MB, since a study asks for them again. */
  private static final long MOST_VALUES_HELD = 2_000_000;

  /**
   * How one version's rows relate to today's.
   *
   * @param sources for each of today's rows, its index among the old ones, or −1
   * @param added today's rows that have no source
   * @param isCovered whether every old row is still there
   * @param order how its x relates to today's
   */
  private record RowMap(
      ModelVersion old, int[] sources, int[] added, boolean isCovered, InputOrder order) {}

  private final ModelUnderStudy subject;
  private final ModelVersion current;
  private final LedgerFile file;
  private final Function<String, ModelVersion> versions;
  private final Map<String, RowMap> maps = new ConcurrentHashMap<>();
  private final Map<Span, Optional<double[]>> addedValues = new HashMap<>();
  private final Map<Span, Boolean> isReadable = new HashMap<>();
  private long valuesHeld;

  RunReader(
      ModelUnderStudy subject,
      ModelVersion current,
      LedgerFile file,
      Function<String, ModelVersion> versions) {
    this.subject = subject;
    this.current = current;
    this.file = file;
    this.versions = versions;
  }

  /** Tells whether a run of today's model says what it would with today's rows. */
  boolean isUsable(StoredRun run) {
    RowMap map = mapOf(run);
    if (!map.order.isKnown()) {
      return false;
    }
    if (run.ending() != StoredRun.Ending.SUCCESS) {
      // It may have failed for lack of a row that is gone.
      return map.isCovered;
    }
    if (!run.isForValues()) {
      return Arrays.equals(map.old.rows(), current.rows()) && !map.order.isReordered();
    }
    return map.added.length == 0
        || isReadable.computeIfAbsent(run.span(), span -> read(run).isPresent());
  }

  /** Reads a run that gave values, if it fits today's model. */
  Optional<PastRun> read(StoredRun run) {
    return file.read(run.span())
        .filter(line -> line.numbers("x").length == subject.inputNames().size())
        .flatMap(
            line ->
                values(run, line)
                    .map(
                        values ->
                            new PastRun(parameters(run, line), values, line.packed("origin"))));
  }

  /** Returns a run's x in today's order. */
  double[] parameters(StoredRun run, LedgerLine line) {
    return mapOf(run).order.apply(line.numbers("x"));
  }

  /**
   * Returns a run as today's model would have been asked for it. One whose parameters stood in
   * another order belongs to no study, since a replay would ask for other points.
   */
  Optional<StoredRun> inTodaysOrder(StoredRun run) {
    if (!mapOf(run).order.isReordered()) {
      return Optional.of(run);
    }
    return file.read(run.span())
        .map(line -> StoredRun.inputOf(line.text("call"), parameters(run, line), new double[0]))
        .map(
            input ->
                new StoredRun(
                    run.span(),
                    run.model(),
                    "",
                    run.place(),
                    input,
                    run.isForValues(),
                    run.ending()));
  }

  /** Returns today's rows that a run was not made for. */
  int[] rowsAddedSince(StoredRun run) {
    return mapOf(run).added;
  }

  /** Returns g(x) in today's rows from the line of a run that gave values, if it has them all. */
  Optional<double[]> values(StoredRun run, LedgerLine line) {
    RowMap map = mapOf(run);
    double[] stored = line.numbers("values");
    if (stored.length != map.old.rows().length || !Vectors.isFinite(stored)) {
      return Optional.empty();
    }
    double[] values = new double[map.sources.length];
    Arrays.setAll(values, row -> map.sources[row] < 0 ? Double.NaN : stored[map.sources[row]]);
    if (map.added.length == 0) {
      return Optional.of(values);
    }
    if (map.order.isReordered()) {
      // The model finds its kept outputs by the old x, but may also compute a row from x itself.
      return Optional.empty();
    }
    return reread(run, line.numbers("x"), map)
        .map(
            added -> {
              for (int i = 0; i < added.length; i++) {
                values[map.added[i]] = added[i];
              }
              return values;
            });
  }

  /** One at a time, since a model need not be thread-safe. */
  private synchronized Optional<double[]> reread(StoredRun run, double[] parameters, RowMap map) {
    if (addedValues.containsKey(run.span())) {
      return addedValues.get(run.span());
    }
    Optional<double[]> added =
        subject
            .model()
            .reread(map.old.fingerprint(), parameters)
            .filter(all -> all.length == map.sources.length && Vectors.isFinite(all))
            .map(all -> Arrays.stream(map.added).mapToDouble(row -> all[row]).toArray());
    if (valuesHeld + map.added.length <= MOST_VALUES_HELD) {
      valuesHeld += map.added.length;
      addedValues.put(run.span(), added);
    }
    return added;
  }

  private RowMap mapOf(StoredRun run) {
    return maps.computeIfAbsent(run.model(), id -> map(versions.apply(id)));
  }

  private RowMap map(ModelVersion old) {
    Map<Long, Integer> oldRows = new HashMap<>();
    for (int row = 0; row < old.rows().length; row++) {
      oldRows.putIfAbsent(old.rows()[row], row);
    }
    int[] sources =
        Arrays.stream(current.rows()).mapToInt(key -> oldRows.getOrDefault(key, -1)).toArray();
    int[] added = IntStream.range(0, sources.length).filter(row -> sources[row] < 0).toArray();
    long kept = Arrays.stream(sources).filter(source -> source >= 0).distinct().count();
    return new RowMap(
        old, sources, added, kept == oldRows.size(), InputOrder.between(old, current));
  }
}
