package org.rmlkit.internal.methods.proposal;

import java.util.ArrayList;
import java.util.List;
import org.rmlkit.internal.algebra.Gaussian;
import org.rmlkit.internal.algebra.RandomStream;
import org.rmlkit.internal.algebra.ScrambledSobol;

/** A mixture that learns a density from its own weighted draws. */
public final class AdaptiveMixture {
  private final Mixture mixture;

  private AdaptiveMixture(Mixture mixture) {
    this.mixture = mixture;
  }

  /** Returns the mixture that has no component yet, which is the prior. */
  public static AdaptiveMixture empty(int dimension) {
    return new AdaptiveMixture(new Mixture(dimension, List.of(), 1, 0));
  }

  /** Returns the mixture with one more component, which takes this share of it. */
  public AdaptiveMixture with(Gaussian shape, double share) {
    List<Component> components = new ArrayList<>();
    mixture.components().forEach(old -> components.add(old.withWeight((1 - share) * old.weight())));
    components.add(new Component(shape, share, 0));
    return new AdaptiveMixture(new Mixture(mixture.dimension(), components, 1, 0));
  }

  /**
   * Returns draws that are spread over the components, and within each, more evenly than by chance.
   */
  public List<double[]> draw(int count, long seed) {
    double offset = RandomStream.of(seed, "layers", 0).uniform();
    int[] made = new int[mixture.layerCount()];
    List<double[]> draws = new ArrayList<>(count);
    for (int i = 0; i < count; i++) {
      int layer = mixture.layer((i + offset) / count);
      draws.add(
          mixture.draw(layer, new ScrambledSobol(RandomStream.derive(seed, layer)), made[layer]++));
    }
    return draws;
  }

  public double[] draw(RandomStream random) {
    return mixture.draw(random);
  }

  public double logDensity(double[] position) {
    return mixture.logDensity(position);
  }

  /**
   * Refits it to its own draws.
   *
   * @param weights theirs, which sum to 1
   * @param logDensities the normalised density that is wanted, at each
   */
  public AdaptiveMixture refit(double[][] draws, double[] weights, double[] logDensities) {
    return new AdaptiveMixture(
        MixtureFit.refit(
            mixture.exposedTo(draws.length), new WeightedPoints(draws, weights, logDensities)));
  }
}
