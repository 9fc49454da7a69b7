package org.rmlkit;

import java.nio.file.Path;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.concurrent.Callable;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.function.Consumer;
import org.rmlkit.internal.problem.ProblemDefinition;
import org.rmlkit.internal.results.content.Results;
import org.rmlkit.internal.study.Calibration;
import org.rmlkit.internal.study.StudyListener;
import org.rmlkit.internal.study.StudyOptions;
import org.rmlkit.internal.study.folder.FolderStudy;

/**
 * How to run a {@link Problem}. No option changes the answer. A study is immutable: each option
 * returns a new one.
 */
public final class Study {
  private final ProblemDefinition problem;
  private final OptionalInt jobs;
  private final Optional<Path> folder;
  private final Listener listener;

  Study(ProblemDefinition problem) {
    this(problem, OptionalInt.empty(), Optional.empty(), new Listener(progress -> {}, line -> {}));
  }

  private Study(
      ProblemDefinition problem, OptionalInt jobs, Optional<Path> folder, Listener listener) {
    this.problem = problem;
    this.jobs = jobs;
    this.folder = folder;
    this.listener = listener;
  }

  /** Limits the model runs in progress at once. By default the model chooses, usually the cores. */
  public Study jobs(int most) {
    if (most < 1) {
      throw new IllegalArgumentException("jobs is " + most + ", but must be at least 1.");
    }
    return new Study(problem, OptionalInt.of(most), folder, listener);
  }

  /**
   * Writes every result file to a folder, as the command {@code run} does. The runs of a model with
   * a {@link org.rmlkit.spi.ForwardModel#fingerprint} are kept there, and a later study reuses
   * them.
   */
  public Study folder(Path results) {
    return new Study(problem, jobs, Optional.of(results), listener);
  }

  /** Reports progress a few times a second, from any thread. */
  public Study onProgress(Consumer<Progress> consumer) {
    return new Study(
        problem,
        jobs,
        folder,
        new Listener(Objects.requireNonNull(consumer, "consumer"), listener.onMessage));
  }

  /** Passes on each line of news from the engine or the model, from any thread. */
  public Study onMessage(Consumer<String> consumer) {
    return new Study(
        problem,
        jobs,
        folder,
        new Listener(listener.onProgress, Objects.requireNonNull(consumer, "consumer")));
  }

  /**
   * Samples the posterior, and returns when that is done. Interrupt the thread to cancel.
   *
   * @throws org.rmlkit.spi.InvalidInputException if the set-up turns out to be wrong
   * @throws StudyFailedException if the model throws, or never works
   * @throws java.util.concurrent.CancellationException if the thread is interrupted
   * @throws java.io.UncheckedIOException if the folder cannot be written
   */
  public Posterior run() {
    try {
      return new Posterior(
          folder.isPresent()
              ? FolderStudy.run(
                  problem, new FolderStudy.Options(folder.get(), jobs, true, listener))
              : Results.of(
                  problem, Calibration.run(problem, new StudyOptions(jobs, folder, listener))));
    } catch (org.rmlkit.internal.runs.StudyFailedException failure) {
      throw new StudyFailedException(failure);
    }
  }

  /**
   * Calls {@link #run} on a new thread. The future's {@code cancel(true)} returns at once, and that
   * thread then stops the model and closes the folder.
   */
  public Future<Posterior> start() {
    Callable<Posterior> work = this::run;
    FutureTask<Posterior> task = new FutureTask<>(work);
    new Thread(task, "rmlkit-study").start();
    return task;
  }

  /** Where a running study stands. */
  public static final class Progress {
    private final StudyListener.Progress state;

    private Progress(StudyListener.Progress state) {
      this.state = state;
    }

    /** Returns a word or two for people, such as {@code exploring}. */
    public String phase() {
      return state.phase();
    }

    /** Returns the model runs so far. */
    public long modelRuns() {
      return state.modelRuns();
    }

    /** Returns the effective sample size so far. */
    public double ess() {
      return state.ess();
    }

    /** Returns an estimate of the time left, once there is one. */
    public OptionalDouble secondsLeft() {
      return state.secondsLeft();
    }

    @Override
    public String toString() {
      return phase() + ": " + modelRuns() + " model runs, ESS " + Math.round(ess());
    }
  }

  private record Listener(Consumer<Study.Progress> onProgress, Consumer<String> onMessage)
      implements StudyListener {
    @Override
    public void progress(StudyListener.Progress progress) {
      onProgress.accept(new Study.Progress(progress));
    }

    @Override
    public void message(String line) {
      onMessage.accept(line);
    }
  }
}
