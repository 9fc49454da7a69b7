package org.rmlkit.internal.runs.ledger;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.IntToDoubleFunction;
import org.rmlkit.internal.runs.Attempted;
import org.rmlkit.internal.runs.Goal;
import org.rmlkit.internal.runs.Request;
import org.rmlkit.internal.runs.StudyFailedException;
import org.rmlkit.internal.runs.ledger.LineFile.Span;
import org.rmlkit.internal.table.Wording;
import org.rmlkit.spi.InvalidInputException;
import org.rmlkit.spi.Outcome;

/**
 * The record of an expensive model's runs, {@code runs.jsonl}; docs/resuming.md gives its format.
 *
 * <p>A study resumes by replaying itself. Each round is planned for the goal that it had the first
 * time, so it asks for the same runs even after {@code ess} or {@code max_runs} has changed.
 */
public final class Ledger implements AutoCloseable {
  public static final String FILE_NAME = "runs.jsonl";

  private static final int FORMAT = 1;
  private static final String HEADER_START = "{\"format\":";

  /**
   * Another JVM or processor may round the last bits of a replay differently. This is a share of
   * both the value and the width of its range, since either may be far smaller than the other.
   */
  private static final double REPLAY_TOLERANCE = 1e-11;

  /**
   * A round of an earlier sitting.
   *
   * @param retries whether it tried again the runs that had not been completed
   */
  public record Round(Goal goal, boolean retries) {}

  private final Path path;
  private final LineFile file;
  private final String model;
  private final double[] entryWidths;
  private final LedgerIndex index;
  private boolean sawHeader;
  private int damagedLines;
  private volatile boolean hasNewFailures;

  private Ledger(Path path, String model, String study, double[] entryWidths) throws IOException {
    this.path = path;
    this.model = model;
    this.entryWidths = entryWidths;
    index = new LedgerIndex(model, study);
    file = new LineFile(path);
  }

  /**
   * Opens a folder's ledger, or starts one.
   *
   * @param model identifies the model; only its runs are reused
   * @param study identifies the rest of the problem, goal aside; only its rounds are replayed
   * @param entryWidths the usual range of each entry of x
   */
  public static Ledger open(
      Path folder, String model, String study, double[] entryWidths, Consumer<String> messages) {
    Path path = folder.resolve(FILE_NAME);
    try {
      Files.createDirectories(folder);
      Ledger ledger = new Ledger(path, model, study, entryWidths);
      try {
        ledger.load(study, messages);
      } catch (IOException | RuntimeException unusable) {
        ledger.file.close();
        throw unusable;
      }
      return ledger;
    } catch (IOException cause) {
      throw unwritable(path, cause);
    }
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
    append(round.retries ? line.with("retries", 1) : line, false);
  }

  /** Records that the study came to its end, so that its last failures stand. */
  public void recordEnd() {
    if (hasNewFailures) {
      append(new LedgerLine().with("finished", 1), false);
    }
  }

  /** Finds an earlier sitting's result: first the run at this place, else any with this input. */
  public Optional<Attempted> find(String place, Request request) {
    return index
        .atPlace(place)
        .flatMap(span -> read(span, request, REPLAY_TOLERANCE))
        .or(() -> index.withInput(request).flatMap(span -> read(span, request, 0)));
  }

  public void record(String place, Request request, Attempted result, long milliseconds) {
    LedgerLine line =
        new LedgerLine()
            .with("at", place)
            .with("model", model)
            .with("call", request.call().key)
            .with("x", request.parameters());
    if (request.vector().length > 0) {
      line.with("vector", request.vector());
    }
    if (result.outcome() instanceof Outcome.Success success) {
      line.with("values", success.values());
    } else {
      line.with(result.isIncomplete() ? "incomplete" : "failed", result.reason());
      hasNewFailures = true;
    }
    append(line.with("attempts", result.attempts()).with("ms", milliseconds), milliseconds > 1000);
  }

  /** Records that the run at a place says nothing about its x after all. */
  public void withdraw(String place) {
    append(new LedgerLine().with("withdrawn", place), false);
  }

  private void load(String study, Consumer<String> messages) throws IOException {
    String torn = new String(file.scan(this::accept), UTF_8);
    if (!sawHeader && !torn.startsWith(HEADER_START) && !HEADER_START.startsWith(torn)) {
      throw notOurs();
    }
    file.dropTornRest();
    // The study may have been interrupted because its simulator had stopped working.
    for (String place : index.unconfirmedFailures()) {
      withdraw(place);
      index.withdraw(place);
    }
    if (damagedLines > 0) {
      messages.accept(
          path
              + " has "
              + Wording.count(damagedLines, "damaged line")
              + ". Runs lost there are repeated.");
    }
    if (index.ownRuns() > 0) {
      messages.accept(
          "Going on from the " + Wording.count(index.ownRuns(), "run") + " in " + path + ".");
    } else if (index.otherRuns() > 0) {
      messages.accept("The model has changed, so the runs in " + path + " are not reused.");
    }
    if (!index.endsInOwnStudy()) {
      append(
          new LedgerLine().with("format", FORMAT).with("model", model).with("study", study), false);
    }
  }

  private void accept(byte[] bytes, Span span) {
    LedgerLine line = LedgerLine.parse(bytes).orElse(null);
    if (line != null && line.has("format") && line.has("model")) {
      if (line.number("format", Long.MAX_VALUE) > FORMAT) {
        throw new InvalidInputException(
            path + " was written by a newer rmlkit. Upgrade, or choose another output folder.");
      }
      sawHeader = true;
    }
    if (!sawHeader) {
      throw notOurs();
    }
    if (line == null) {
      damagedLines++;
    } else {
      index.accept(line, span);
    }
  }

  private Optional<Attempted> read(Span span, Request request, double tolerance) {
    try {
      return LedgerLine.parse(file.read(span))
          .filter(
              line ->
                  line.text("call").equals(request.call().key)
                      && agree(
                          line.numbers("x"), request.parameters(), tolerance, i -> entryWidths[i])
                      && agree(
                          line.numbers("vector"),
                          request.vector(),
                          tolerance,
                          i -> Double.MAX_VALUE))
          .map(line -> new Attempted(outcome(line), (int) line.number("attempts", 1), true));
    } catch (IOException cause) {
      throw unwritable(path, cause);
    }
  }

  private static Outcome outcome(LedgerLine line) {
    if (line.has("values")) {
      return Outcome.success(line.numbers("values"));
    }
    return line.has("failed")
        ? Outcome.failure(line.text("failed"))
        : Outcome.incomplete(line.text("incomplete"));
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

  private void append(LedgerLine line, boolean syncNow) {
    try {
      file.append(line.toBytes(), syncNow);
    } catch (IOException cause) {
      throw unwritable(path, cause);
    }
  }

  private InvalidInputException notOurs() {
    return new InvalidInputException(
        path + " is not a ledger of rmlkit. Move it away, or choose another output folder.");
  }

  private static StudyFailedException unwritable(Path path, IOException cause) {
    return new StudyFailedException(
        "Cannot keep the ledger "
            + path
            + ": "
            + cause.getMessage()
            + ". The runs recorded so far are safe: make room or fix the folder, and run the same"
            + " command again.",
        cause);
  }

  @Override
  public void close() {
    try {
      file.close();
    } catch (IOException cause) {
      throw unwritable(path, cause);
    }
  }
}
