package org.rmlkit.internal.study.folder;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import org.rmlkit.internal.answer.Answer;
import org.rmlkit.internal.answer.Assessment;
import org.rmlkit.internal.answer.DataFit;
import org.rmlkit.internal.answer.Draws;
import org.rmlkit.internal.answer.Predictions;
import org.rmlkit.internal.answer.Proposals;
import org.rmlkit.internal.answer.RunTally;
import org.rmlkit.internal.answer.Verdict;
import org.rmlkit.internal.results.FileFaults;
import org.rmlkit.internal.results.content.ProblemOutline;
import org.rmlkit.internal.results.content.Recipe;
import org.rmlkit.internal.results.content.Results;
import org.rmlkit.internal.study.StudyListener;

/** Passes on what a study says, and stores its best answer so far for {@code report}. */
final class InterimKeeper implements StudyListener {
  /** An empty answer is a few kilobytes, and nobody asks for a report more often. */
  private static final double SECONDS_BETWEEN_EMPTY_ANSWERS = 1;

  private final ResultsFolder folder;
  private final ProblemOutline problem;
  private final Recipe recipe;
  private final StudyListener listener;

  /** A first round may take hours. Until it ends, an empty answer says how far the study is. */
  private boolean hasNothingBetter;

  private double nextEmptyAnswer = SECONDS_BETWEEN_EMPTY_ANSWERS;
  private long runsInEmptyAnswer;
  private boolean warned;

  InterimKeeper(
      ResultsFolder folder, ProblemOutline problem, Recipe recipe, StudyListener listener) {
    this.folder = folder;
    this.problem = problem;
    this.recipe = recipe;
    this.listener = listener;
    hasNothingBetter = !folder.hasAnswer();
  }

  @Override
  public void progress(Progress progress) {
    listener.progress(progress);
    storeEmptyAnswerIfDue(progress);
  }

  @Override
  public void message(String line) {
    listener.message(line);
  }

  @Override
  public boolean confirm(String question) {
    return listener.confirm(question);
  }

  @Override
  public void modelIdentified(String identity) {
    try {
      folder.noteModel(identity);
    } catch (IOException fault) {
      throw FolderStudy.notWritten(folder.path(), fault);
    }
  }

  @Override
  public synchronized void interim(Answer answer) {
    hasNothingBetter = false;
    store(new Results(problem, recipe, answer, false));
    listener.interim(answer);
  }

  /** Stores results if it can: they are a convenience, and no reason to stop the study. */
  synchronized void store(Results results) {
    try {
      folder.storeInterim(results);
    } catch (IOException fault) {
      if (!warned) {
        listener.message("Could not store the answer so far: " + FileFaults.describe(fault));
      }
      warned = true;
    }
  }

  private synchronized void storeEmptyAnswerIfDue(Progress progress) {
    if (hasNothingBetter
        && progress.seconds() >= nextEmptyAnswer
        && progress.modelRuns() > runsInEmptyAnswer) {
      store(new Results(problem, recipe, emptyAnswer(progress), false));
      nextEmptyAnswer = progress.seconds() + SECONDS_BETWEEN_EMPTY_ANSWERS;
      runsInEmptyAnswer = progress.modelRuns();
    }
  }

  private Answer emptyAnswer(Progress progress) {
    OptionalDouble none = OptionalDouble.empty();
    String reason =
        "The study has not finished its first round. Let it run; if it has stopped, run it again. Failed and reused runs are not counted yet.";
    return new Answer(
        problem.settings().getOrDefault("method", ""),
        "",
        Map.of(),
        new Assessment(
            Verdict.DOUBTFUL, List.of(reason), List.of(), 0, new double[0], none, none, none, none),
        none,
        none,
        new Draws(new double[0][], 1, false),
        new Proposals(List.of(), false),
        Predictions.NONE,
        List.of(),
        new RunTally(progress.modelRuns(), 0, 0, 0, 0, Map.of(), Map.of(), List.of()),
        progress.seconds(),
        List.of(),
        DataFit.NONE,
        List.of());
  }
}
