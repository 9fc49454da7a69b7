package org.rmlkit.internal.answer;

/**
 * The data as the error model sees them, so that results can be shown without its plugin. Every
 * array of numbers has an entry for each fitted row.
 *
 * @param residuals measured minus modelled as a standard normal score, averaged over the draws
 * @param squaredResiduals the square of that score, averaged likewise
 * @param errorSds the sd of each measurement's error; NaN if it has none
 * @param steps the places within each chain, from 0, of the draws that have replicates
 * @param replicates data simulated at those draws, chain after chain
 * @param logDensities each datum's log likelihood at those draws
 */
public record DataFit(
    double[] residuals,
    double[] squaredResiduals,
    double[] errorSds,
    int[] steps,
    double[][] replicates,
    double[][] logDensities) {
  public static final DataFit NONE =
      new DataFit(
          new double[0],
          new double[0],
          new double[0],
          new int[0],
          new double[0][],
          new double[0][]);
}
