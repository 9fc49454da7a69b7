package org.rmlkit.internal.search;

/** A shape of the posterior that solves cannot chart, however many there are. */
public enum Obstacle {
  STEPS(
      "The outputs jump with some parameter and have no slope in it, which solves cannot follow",
      "Smooth the jump in the model if you can."),
  FUNNEL(
      "The posterior has a funnel, as where one parameter scales many others, so that its peaks do not show where its mass is",
      "Fix that parameter, or give it a prior that keeps it away from 0."),
  /** No method helps here. */
  DATA_OUT_OF_REACH(
      "The data lie so far from all that the priors allow that the posterior cannot be computed",
      "Check the rows that the warning names, their units and their sd, and the priors.");

  private final String cause;
  private final String remedy;

  Obstacle(String cause, String remedy) {
    this.cause = cause;
    this.remedy = remedy;
  }

  /** Returns a sentence for users, without its full stop. */
  public String cause() {
    return cause;
  }

  /** Returns what a user can change in the problem. */
  public String remedy() {
    return remedy;
  }
}
