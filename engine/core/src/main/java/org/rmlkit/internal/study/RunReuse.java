package org.rmlkit.internal.study;

import static org.rmlkit.internal.table.Wording.count;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.rmlkit.internal.problem.ProblemDefinition;
import org.rmlkit.internal.runs.ledger.Ledger;
import org.rmlkit.internal.runs.ledger.ModelUnderStudy;
import org.rmlkit.internal.runs.ledger.RunStore;
import org.rmlkit.internal.runs.ledger.SetAside;
import org.rmlkit.internal.table.Wording;
import org.rmlkit.internal.target.Target;
import org.rmlkit.spi.ForwardModel;
import org.rmlkit.spi.InvalidInputException;

/** Opens a study's ledger, and tells the user before any spending what its runs are still worth. */
public final class RunReuse implements AutoCloseable {
  /** Enough names to see what happened, and few enough for a line or two. */
  private static final int NAMES_LISTED = 8;

  private final Optional<RunStore> store;
  private final StudyListener listener;
  private Optional<Ledger> ledger = Optional.empty();

  private RunReuse(Optional<RunStore> store, StudyListener listener) {
    this.store = store;
    this.listener = listener;
  }

  /**
   * Opens the ledger, if the study has a folder and the model a fingerprint.
   *
   * @throws InvalidInputException if runs were set aside, and the user will not pay for new ones
   */
  public static RunReuse open(ProblemDefinition problem, ForwardModel model, StudyOptions options) {
    Optional<Path> folder = options.folder().filter(unused -> model.fingerprint().isPresent());
    Optional<RunStore> store = folder.map(path -> openStore(path, problem, model, options));
    RunReuse reuse = new RunReuse(store, options.listener());
    try {
      store.ifPresent(opened -> reuse.begin(opened, problem, options.keepRuns()));
    } catch (RuntimeException fault) {
      reuse.close();
      throw fault;
    }
    return reuse;
  }

  private static RunStore openStore(
      Path folder, ProblemDefinition problem, ForwardModel model, StudyOptions options) {
    RunStore first = RunStore.open(folder, subject(problem, model));
    try {
      if (!new RunKeeper(first, problem, model, options).keepWhatAgrees()) {
        return first;
      }
    } catch (RuntimeException fault) {
      first.close();
      throw fault;
    }
    // Opened again, so that the study finds the repeated runs as it would on resuming.
    first.close();
    return RunStore.open(folder, subject(problem, model));
  }

  private static ModelUnderStudy subject(ProblemDefinition problem, ForwardModel model) {
    return new ModelUnderStudy(
        model,
        problem.inputs().parameters(),
        problem.inputs().entryNames(),
        problem.inputs().select(problem.prior().entryWidths()),
        problem.observations().names(),
        problem
            .model()
            .dayFirst()
            .map(dayFirst -> dayFirst ? " day-first" : " month-first")
            .orElse(""));
  }

  private void begin(RunStore opened, ProblemDefinition problem, boolean wereTested) {
    if (opened.damagedLines() > 0) {
      listener.message(
          "%s has %s. Runs lost there are repeated."
              .formatted(opened.path(), count(opened.damagedLines(), "damaged line")));
    }
    Ledger begun = opened.study(StudySignature.of(problem, opened));
    ledger = Optional.of(begun);
    if (begun.ownRuns() == 0) {
      long lost = reportLosses(opened, wereTested);
      if (lost > begun.earlierRunCount() && !listener.confirm("Go on, and pay for new runs?")) {
        throw new InvalidInputException("Stopped before the study began. No run is lost.");
      }
    }
    listener.modelIdentified(opened.family());
  }

  /** Returns the number of runs that cannot be used, and says why. */
  private long reportLosses(RunStore opened, boolean wereTested) {
    long lost = 0;
    Optional<SetAside> lastModel = opened.setAside().stream().findFirst();
    if (lastModel.isPresent()) {
      lost += lastModel.get().runCount();
      listener.message(changeOfModel(lastModel.get(), opened.path(), wereTested));
    }
    Optional<RunStore.Outgrown> outgrown = opened.outgrown();
    if (outgrown.isPresent()) {
      lost += outgrown.get().runCount();
      listener.message(
          "New rows (%s) cannot be read from what was kept of %s in %s. Those runs are set aside, and taking the rows out again restores them."
              .formatted(
                  Wording.list(outgrown.get().rows(), NAMES_LISTED),
                  count(outgrown.get().runCount(), "run"),
                  opened.path()));
    }
    return lost;
  }

  private static String changeOfModel(SetAside old, Path path, boolean wereTested) {
    List<String> differences = new ArrayList<>();
    describe(old.changed(), "changed", differences);
    describe(old.added(), "new", differences);
    describe(old.removed(), "gone", differences);
    String what = differences.isEmpty() ? "" : " (" + String.join("; ", differences) + ")";
    return "The model has changed%s, which sets aside %s in %s. Changing it back restores them.%s"
        .formatted(
            old.isDescribed() ? what : ", or its rows have",
            count(old.runCount(), "run"),
            path,
            wereTested || old.wasKept()
                ? ""
                : " If its results are the same, --keep-runs repeats a few of them, and keeps all"
                    + " if those agree.");
  }

  private static void describe(List<String> labels, String state, List<String> differences) {
    if (!labels.isEmpty()) {
      differences.add(state + ": " + Wording.list(labels, NAMES_LISTED));
    }
  }

  public Optional<Ledger> ledger() {
    return ledger;
  }

  /** Says how many runs the study starts with. */
  void announce(Target target) {
    if (store.isEmpty() || ledger.isEmpty()) {
      return;
    }
    Path path = store.get().path();
    long own = ledger.get().ownRuns();
    int stored = ledger.get().earlierRunCount();
    if (own > 0) {
      listener.message(
          "Going on from the " + count(own, "run") + " of this study in " + path + ".");
    } else if (stored > 0) {
      int usable = target.earlierRuns().count();
      listener.message(
          "This is a new study. Of the %s of the same model in %s, %s usable%s."
              .formatted(
                  count(stored, "earlier run"),
                  path,
                  String.format(Locale.ROOT, "%,d %s", usable, usable == 1 ? "is" : "are"),
                  usable < stored ? "; the rest do not fit today's priors or data" : ""));
    }
  }

  @Override
  public void close() {
    store.ifPresent(RunStore::close);
  }
}
