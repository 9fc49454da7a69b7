package org.rmlkit.internal.runs;

/** What a batch of model runs is for. */
public enum Phase {
  STARTING("starting"),
  /** Runs that show whether the model repeats itself, which no other run can stand in for. */
  REPEATING("starting"),
  EXPLORING("exploring"),
  TUNING("tuning"),
  /** Independent draws, which also shape later proposals. */
  DRAWING("sampling"),
  /** Chain steps or solves whose results change no other task. */
  STEPPING("sampling"),
  PREDICTING("predicting"),
  RETRYING("retrying"),
  CHECKING("checking");

  private final String label;

  Phase(String label) {
    this.label = label;
  }

  /** Returns the word that users see. */
  public String label() {
    return label;
  }
}
