package org.rmlkit.internal.study.folder;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import org.rmlkit.internal.answer.Answer;
import org.rmlkit.internal.problem.ProblemDefinition;
import org.rmlkit.internal.results.FileFaults;
import org.rmlkit.internal.results.content.ProblemOutline;
import org.rmlkit.internal.results.content.Recipe;
import org.rmlkit.internal.results.content.Results;
import org.rmlkit.internal.runs.FullDisk;
import org.rmlkit.internal.study.Calibration;
import org.rmlkit.internal.study.DrawSource;
import org.rmlkit.internal.study.Prediction;
import org.rmlkit.internal.study.StudyListener;
import org.rmlkit.internal.study.StudyOptions;
import org.rmlkit.spi.InvalidInputException;

/**
 * A study that keeps its results in a folder. Earlier results stay until the new ones are whole.
 */
public final class FolderStudy {
  /**
   * How to run a study into a folder.
   *
   * @param jobs the most model runs at once; the model's preference if absent
   * @param report whether to write report.html, predictions.csv, forecasts.csv and posterior.nc too
   * @param keepRuns see {@link StudyOptions}
   */
  public record Options(
      Path folder, OptionalInt jobs, boolean report, StudyListener listener, boolean keepRuns) {
    /** Sets aside the runs of a changed model. */
    public Options(Path folder, OptionalInt jobs, boolean report, StudyListener listener) {
      this(folder, jobs, report, listener, false);
    }
  }

  private FolderStudy() {}

  /**
   * Locks the folder, runs or continues the study, and writes its results.
   *
   * @throws InvalidInputException before any model run, if the folder cannot take the results
   * @throws UncheckedIOException if the results could not be written after all
   */
  public static Results run(ProblemDefinition problem, Options options) {
    return run(problem, options, Calibration::run);
  }

  /** Does the same for a {@link Prediction} at so many draws. */
  public static Results predict(
      ProblemDefinition problem, DrawSource source, OptionalInt draws, Options options) {
    List<String> words = new ArrayList<>(source.options());
    draws.ifPresent(count -> words.addAll(List.of("--draws", Integer.toString(count))));
    return run(
        problem,
        Recipe.of(problem.provenance(), "predict", words),
        options,
        (scenario, how) -> Prediction.run(scenario, source, draws, how));
  }

  static Results run(
      ProblemDefinition problem,
      Options options,
      BiFunction<ProblemDefinition, StudyOptions, Answer> study) {
    return run(problem, Recipe.of(problem.provenance()), options, study);
  }

  private static Results run(
      ProblemDefinition problem,
      Recipe recipe,
      Options options,
      BiFunction<ProblemDefinition, StudyOptions, Answer> study) {
    ProblemOutline outline = ProblemOutline.of(problem);
    StudyListener listener = options.listener();
    ResultsFolder folder = new ResultsFolder(options.folder(), listener::message);
    InterimKeeper keeper = new InterimKeeper(folder, outline, recipe, listener);
    boolean isNew = !Files.exists(options.folder());
    try (FolderLock lock = folder.claim(options.report())) {
      if (!lock.isEnforced()) {
        listener.message(
            options.folder() + " is on a file system without locks. Start no second run in it.");
      }
      boolean wasFinished = !folder.isUnfinished();
      folder.markUnfinished();
      Answer answer;
      try {
        answer =
            study.apply(
                problem,
                new StudyOptions(
                    options.jobs(), Optional.of(options.folder()), keeper, options.keepRuns()));
      } catch (InvalidInputException refused) {
        if (isNew) {
          folder.removeIfUnused();
        } else if (wasFinished && !folder.hasInterim()) {
          folder.unmarkUnfinished();
        }
        throw refused;
      }
      Results results = new Results(outline, recipe, answer, true);
      try {
        folder.replace(results, options.report());
      } catch (IOException | RuntimeException fault) {
        // The answer may still fit where all its files did not, and 'report' can go on from it.
        keeper.store(results);
        throw fault;
      }
      return results;
    } catch (IOException fault) {
      throw notWritten(options.folder(), fault);
    }
  }

  /** Writes the results of a study that ran without a folder. */
  @SuppressWarnings("try") // The lock is held, not used.
  public static void save(Results results, Path folder, boolean report) {
    ResultsFolder target = new ResultsFolder(folder);
    try (FolderLock lock = target.claim(report)) {
      target.replace(results, report);
    } catch (IOException fault) {
      throw notWritten(folder, fault);
    }
  }

  /**
   * Writes every result file again, from the best answer so far if the folder's last study is still
   * running or was interrupted.
   *
   * @param messages hears where earlier results or edited files were kept
   * @throws InvalidInputException if the folder holds no answer
   */
  public static Results report(Path folder, Consumer<String> messages) {
    try {
      return new ResultsFolder(folder, messages).rewrite();
    } catch (IOException fault) {
      throw notWritten(folder, fault);
    }
  }

  /** Does the same, and tells nobody. */
  public static Results report(Path folder) {
    return report(folder, line -> {});
  }

  /** Returns the answer that {@link #report} would show, and writes nothing. */
  public static Results stored(Path folder) {
    try {
      return new ResultsFolder(folder).stored();
    } catch (IOException fault) {
      throw new InvalidInputException(
          folder + ": Cannot read the answer (" + FileFaults.describe(fault) + "). Run it again.",
          fault);
    }
  }

  /** Tells whether the folder's last study is unfinished and has stored an answer on the way. */
  public static boolean hasAnswerSoFar(Path folder) {
    return new ResultsFolder(folder).hasInterim();
  }

  /** Tells whether the folder's last study is still running, or ended without writing results. */
  public static boolean isUnfinished(Path folder) {
    return new ResultsFolder(folder).isUnfinished();
  }

  static UncheckedIOException notWritten(Path folder, IOException fault) {
    if (FullDisk.isCause(fault)) {
      return new UncheckedIOException(FullDisk.message(folder.toString()), fault);
    }
    return new UncheckedIOException(
        "Cannot write the results in "
            + folder
            + " ("
            + FileFaults.describe(fault)
            + "). Make room or allow writing there, then repeat the command: the model runs in"
            + " runs.jsonl are reused.",
        fault);
  }
}
