package org.rmlkit.plugins.formula.solver;

/** A one-step method with an estimate of its error. */
interface Stepper {
  /** Forgets earlier steps, as at the start or after a jump in the rates. */
  void restart(double time, double[] states);

  /**
   * Tries one step from where the last accepted one ended.
   *
   * @param next receives u at the end
   * @return the error over what is allowed; not finite if the step broke down
   */
  double attempt(double time, double end, double[] states, double[] next);

  /** Hears that the last attempt stands. */
  void accept(double end, double[] next);

  /** Returns the power of the step's length with which the estimated error grows. */
  int errorOrder();
}
