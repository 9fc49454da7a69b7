package org.rmlkit.internal.search;

/** A shape of the posterior that solves cannot chart, however many there are. */
public enum Obstacle {
  STEPS("The outputs jump with some parameter and have no slope in it, which solves cannot follow"),
  FUNNEL(
      "The posterior has a funnel, as where one parameter scales many others, so that its peaks do"
          + " not show where its mass is");

  private final String description;

  Obstacle(String description) {
    this.description = description;
  }

  /** Returns a sentence for users, without its full stop. */
  public String description() {
    return description;
  }
}
