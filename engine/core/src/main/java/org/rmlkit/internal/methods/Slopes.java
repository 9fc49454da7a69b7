package org.rmlkit.internal.methods;

import java.util.List;
import java.util.function.IntFunction;
import org.rmlkit.internal.algebra.Matrix;

/**
 * A linear fit of the model around the posterior, in low rank.
 *
 * @param directions k orthonormal vectors in z, outside which the data do not respond
 * @param residuals m × k: the change of r along each direction
 * @param gradient for a row of the outputs, its slope in z
 */
public record Slopes(List<double[]> directions, Matrix residuals, IntFunction<double[]> gradient) {}
