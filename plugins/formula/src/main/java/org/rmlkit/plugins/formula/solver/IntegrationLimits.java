package org.rmlkit.plugins.formula.solver;

import java.util.OptionalDouble;

/**
 * How exactly to integrate, and when to give up.
 *
 * @param tolerance the relative error allowed in a step
 * @param absoluteTolerance an error too small to matter; without it, it follows the states' sizes
 * @param longestStep in units of time
 * @param mostSteps the steps to try, besides one for each time that is asked for
 */
public record IntegrationLimits(
    double tolerance, OptionalDouble absoluteTolerance, double longestStep, int mostSteps) {}
