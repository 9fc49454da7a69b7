package org.rmlkit.internal.methods.proposal;

import org.rmlkit.internal.algebra.ScrambledSobol;

/** One factor's proposal density, made of layers that each have a sequence of draws. */
public interface ProposalDensity {
  int layerCount();

  /** Returns the layer that a uniform number selects. */
  int layer(double uniform);

  /** Gets ready, before a round, to give out this many draws in all. */
  default void prepare(long count) {}

  /** Returns a layer's draw for one point of a sequence. */
  double[] draw(int layer, ScrambledSobol sequence, long index);

  /** Tells whether a draw falls in the posterior's bulk, as far as that is known. */
  boolean isBulk(int layer, long index);

  double logDensity(double[] point);

  /** Returns the share of the draws that would come from the prior if none were screened out. */
  double priorShare();
}
