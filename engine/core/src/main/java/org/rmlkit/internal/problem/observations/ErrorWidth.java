package org.rmlkit.internal.problem.observations;

import org.rmlkit.spi.ErrorModel;

/** Reads the size of an error off any error model: for Gaussian errors, the sd. */
public final class ErrorWidth {
  /** The residual at which it is measured: 1 is out of reach for large proportional errors. */
  private static final double RESIDUAL = 0.5;

  /** It is for error bars and scaling, which need no more. */
  private static final double TOLERANCE = 0.01;

  /** A try that sees no slope changes the width by this; the tries then span 60 decades. */
  private static final double LARGEST_CHANGE = 1000;

  private static final int MOST_TRIES = 20;

  private ErrorWidth() {}

  /** Returns the change of the prediction, near a measured value, that is worth one residual. */
  public static double near(double measured, ErrorModel model) {
    double guess = measured == 0 ? 1 : Math.abs(measured) / 10;
    double width = guess;
    for (int tries = 0; tries < MOST_TRIES; tries++) {
      double up = model.residual(measured, measured + RESIDUAL * width);
      double down = model.residual(measured, measured - RESIDUAL * width);
      double excess = (Double.isFinite(down) ? (up - down) / 2 : up) / RESIDUAL;
      double change = Math.max(1 / LARGEST_CHANGE, Math.min(LARGEST_CHANGE, excess));
      if (Double.isNaN(change)) {
        break;
      }
      width /= change;
      if (Math.abs(change - 1) < TOLERANCE) {
        return width;
      }
    }
    return guess;
  }
}
