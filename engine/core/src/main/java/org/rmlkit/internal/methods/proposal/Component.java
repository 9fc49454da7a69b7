package org.rmlkit.internal.methods.proposal;

import org.rmlkit.internal.algebra.Gaussian;

/**
 * One part of a mixture.
 *
 * @param exposure about how many draws have been made from it, and so how well they can judge it
 */
public record Component(Gaussian shape, double weight, double exposure) {
  Component withWeight(double newWeight) {
    return new Component(shape, newWeight, exposure);
  }
}
