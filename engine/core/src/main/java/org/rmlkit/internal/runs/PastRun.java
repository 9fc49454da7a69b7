package org.rmlkit.internal.runs;

/**
 * A run that an earlier study paid for.
 *
 * @param parameters x, as far as it goes to the model
 * @param values g(x), in today's rows
 * @param origin see {@link Request}; mostly empty
 */
public record PastRun(double[] parameters, double[] values, double[] origin) {}
