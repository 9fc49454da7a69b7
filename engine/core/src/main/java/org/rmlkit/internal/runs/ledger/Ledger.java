package org.rmlkit.internal.runs.ledger;

import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Stream;
import org.rmlkit.internal.algebra.Vectors;
import org.rmlkit.internal.runs.Attempted;
import org.rmlkit.internal.runs.Goal;
import org.rmlkit.internal.runs.PastRun;
import org.rmlkit.internal.runs.Request;
import org.rmlkit.internal.runs.ledger.LineFile.Span;
import org.rmlkit.spi.Outcome;

/**
 * One study's record of an expensive model's runs, in {@code runs.jsonl}; docs/resuming.md gives
 * the format.
 *
 * <p>A study resumes by replaying itself. Each round is planned for the goal that it had the first
 * time, so it asks for the same runs even after {@code ess} or {@code max_runs} has changed.
 */
public final class Ledger {
  public static final String FILE_NAME = "runs.jsonl";

  /**
   * Another JVM or processor may round the last bits of a replay differently. This is a share of
   * both the value and the width of its range, since either may be far smaller than the other.
   */
  private static final double REPLAY_TOLERANCE = 1e-11;

  /** A run this slow is worth the few milliseconds that it takes to put it safely on the disk. */
  private static final long MILLISECONDS_WORTH_A_SYNC = 1000;

  /**
   * A round of an earlier sitting.
   *
   * @param retries whether it tried again the runs that had not been completed
   */
  public record Round(Goal goal, boolean retries) {}

  private final LedgerFile file;
  private final ModelUnderStudy subject;
  private final String model;
  private final StudyIndex index;
  private final RunReader reader;

  /**
   * This sitting's first success for each input. Like the index, it leaves the numbers on the disk.
   */
  private final Map<Long, StoredRun> newSuccesses = new ConcurrentHashMap<>();

  private volatile boolean hasNewFailures;

  Ledger(
      LedgerFile file, ModelUnderStudy subject, String model, StudyIndex index, RunReader reader) {
    this.file = file;
    this.subject = subject;
    this.model = model;
    this.index = index;
    this.reader = reader;
  }

  /**
   * Reads, one at a time, the runs with values from before this study first began. They are the
   * same, in the same order, whenever it resumes, and no two have the same x.
   */
  public Stream<PastRun> earlierRuns() {
    return index.earlier().stream().flatMap(run -> reader.read(run).stream());
  }

  /** Returns the length of {@link #earlierRuns}. */
  public int earlierRunCount() {
    return index.earlier().size();
  }

  /** Counts the runs of this study's earlier sittings that it need not repeat. */
  public long ownRuns() {
    return index.ownRuns();
  }

  /** Returns the rounds of the earlier sittings, in order. */
  public List<Round> earlierRounds() {
    return index.rounds();
  }

  /** Records that a round starts. */
  public void recordRound(int number, Round round) {
    LedgerLine line = new LedgerLine().with("round", number).with("ess", round.goal.ess());
    if (round.goal.countsProposals()) {
      line.with("samples", round.goal.samples());
    }
    if (round.goal.maxRuns() != Goal.UNLIMITED) {
      line.with("max_runs", round.goal.maxRuns());
    }
    file.append(signed(round.retries ? line.with("retries", 1) : line), false);
  }

  /** Records that the study came to its end, so that its last failures stand. */
  public void recordEnd() {
    file.writeNotes();
    if (hasNewFailures) {
      file.append(new LedgerLine().with("finished", 1), false);
    }
  }

  /** Finds the result that an earlier sitting of this study got at a place. */
  public Optional<Attempted> findAt(String place, Request request) {
    return index.atPlace(place).flatMap(run -> read(run, request, REPLAY_TOLERANCE));
  }

  /** Finds the result that any earlier sitting, of any study, got for exactly this request. */
  public Optional<Attempted> findAny(Request request) {
    return index.withInput(inputOf(request)).flatMap(run -> read(run, request, 0));
  }

  /** Finds the first success of any sitting, this one too, for exactly this request. */
  public Optional<Attempted> findSuccess(Request request) {
    return findAny(request)
        .filter(found -> found.outcome() instanceof Outcome.Success)
        .or(
            () ->
                Optional.ofNullable(newSuccesses.get(inputOf(request)))
                    .flatMap(run -> read(run, request, 0)));
  }

  /** Records a call. Its numbers come last, so that opening the ledger can pass over them. */
  public void record(String place, Request request, Attempted result, long milliseconds) {
    LedgerLine line =
        signed(new LedgerLine().with("at", place))
            .with("call", request.call().key)
            .with("input", HexFormat.of().toHexDigits(inputOf(request)))
            .with("attempts", result.attempts())
            .with("ms", milliseconds);
    if (!(result.outcome() instanceof Outcome.Success)) {
      line.with(result.isIncomplete() ? "incomplete" : "failed", result.reason());
      hasNewFailures = true;
    }
    line.with("x", request.parameters());
    double[] received = subject.model().asReceived(request.parameters().clone());
    if (!Arrays.equals(received, request.parameters()) && Vectors.isFinite(received)) {
      line.with("received", received);
    }
    if (request.vector().length > 0) {
      line.with("vector", request.vector());
    }
    if (result.outcome() instanceof Outcome.Success success) {
      line.with("values", success.values());
    }
    if (request.origin().length > 0) {
      line.withPacked("origin", request.origin());
    }
    Span span = file.append(line, milliseconds > MILLISECONDS_WORTH_A_SYNC);
    if (result.outcome() instanceof Outcome.Success) {
      long input = inputOf(request);
      boolean isForValues = request.call() == Request.Call.VALUES;
      newSuccesses.putIfAbsent(
          input,
          new StoredRun(
              span, model, index.id(), place, input, isForValues, StoredRun.Ending.SUCCESS));
    }
  }

  /** Records that the run at a place says nothing about its x after all. */
  public void withdraw(String place) {
    file.append(withdrawal(place), false);
  }

  static LedgerLine withdrawal(String place) {
    return new LedgerLine().with("withdrawn", place);
  }

  private LedgerLine signed(LedgerLine line) {
    return line.with("model", model).with("study", index.id());
  }

  private static long inputOf(Request request) {
    return StoredRun.inputOf(request.call().key, request.parameters(), request.vector());
  }

  private Optional<Attempted> read(StoredRun run, Request request, double tolerance) {
    return file.read(run.span())
        .filter(line -> answers(run, line, request, tolerance))
        .flatMap(
            line ->
                outcome(run, line)
                    .map(
                        outcome -> new Attempted(outcome, (int) line.number("attempts", 1), true)));
  }

  private boolean answers(StoredRun run, LedgerLine line, Request request, double tolerance) {
    return line.text("call").equals(request.call().key)
        && agree(
            reader.parameters(run, line),
            request.parameters(),
            tolerance,
            i -> subject.inputWidths()[i])
        && agree(line.numbers("vector"), request.vector(), tolerance, i -> Double.MAX_VALUE);
  }

  private Optional<Outcome> outcome(StoredRun run, LedgerLine line) {
    return switch (run.ending()) {
      case FAILURE -> Optional.of(Outcome.failure(line.text("failed")));
      case INCOMPLETE -> Optional.of(Outcome.incomplete(line.text("incomplete")));
      case SUCCESS ->
          (run.isForValues() ? reader.values(run, line) : Optional.of(line.numbers("values")))
              .map(Outcome::success);
    };
  }

  private static boolean agree(
      double[] recorded, double[] asked, double tolerance, IntToDoubleFunction width) {
    boolean agree = recorded.length == asked.length;
    for (int i = 0; agree && i < asked.length; i++) {
      double scale = Math.min(Math.abs(asked[i]), width.applyAsDouble(i));
      agree = recorded[i] == asked[i] || Math.abs(recorded[i] - asked[i]) <= tolerance * scale;
    }
    return agree;
  }
}
