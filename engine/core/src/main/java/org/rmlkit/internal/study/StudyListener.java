package org.rmlkit.internal.study;

import java.util.OptionalDouble;
import org.rmlkit.internal.answer.Answer;

/** Hears from a study while it runs. Calls may come from any thread. */
public interface StudyListener {
  /**
   * Where a study stands.
   *
   * @param phase a word or two, such as {@code exploring}
   * @param ess the effective sample size so far
   * @param secondsLeft an estimate, once there is one
   */
  record Progress(
      String phase, long modelRuns, double ess, double seconds, OptionalDouble secondsLeft) {}

  /** Called a few times a second. */
  default void progress(Progress progress) {}

  /** Takes one line of news from the engine or the model. */
  default void message(String line) {}

  /** Takes, before any run, a hash of the files and settings of a model that has a ledger. */
  default void modelIdentified(String identity) {}

  /** Asks the user a question of yes or no. Where nobody can be asked, the answer is yes. */
  default boolean confirm(String question) {
    return true;
  }

  /** Takes the best answer so far, which is never trusted, now and then during a slow study. */
  default void interim(Answer answer) {}
}
