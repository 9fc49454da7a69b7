package org.rmlkit.internal.methods.population;

import org.rmlkit.internal.target.Point;

/**
 * One of a population.
 *
 * @param family the index of the prior draw that it descends from
 */
record Member(Point point, int family) {
  /** Returns which half of the families it belongs to: 0 or 1. */
  int half() {
    return family % 2;
  }
}
