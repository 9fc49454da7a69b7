package org.rmlkit.internal.reading.priors;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import org.rmlkit.internal.algebra.RandomStream;
import org.rmlkit.internal.algebra.Vectors;
import org.rmlkit.internal.problem.prior.Link;
import org.rmlkit.internal.problem.prior.Prior;
import org.rmlkit.internal.problem.prior.SampledTransform;
import org.rmlkit.internal.problem.prior.Tied;
import org.rmlkit.spi.Parameter;
import org.rmlkit.spi.Transform;

/**
 * Draws from a prior that has links, to refuse settings that can become invalid, and to learn what
 * each linked parameter is like by itself.
 */
final class LinkSurvey {
  /** Places a 5% quantile to 0.3% of probability, and takes a fraction of a second. */
  private static final int MOST_DRAWS = 4096;

  /** Finds a fault that affects 3% of the prior, even for the largest problem. */
  private static final int LEAST_DRAWS = 128;

  /** Between those, the entries drawn in all, which take about a second. */
  private static final int ENTRIES_TO_DRAW = 500_000;

  /**
   * The share of the prior that may be impossible. It counts as having no density, which moves no
   * probability by more than this, and lets a range run from a lognormal parameter to a number.
   */
  private static final double MOST_IMPOSSIBLE = 1e-3;

  /** These may cross in a far tail. Any other setting that fails at 0 and below is a scale. */
  private static final Set<String> ORDERED_KEYS = Set.of("min", "mode", "max", "p10", "p90");

  private final Prior prior;
  private final EntryFinder entries;
  private final List<Parameter> parameters;
  private final Map<Integer, Draws> drawsByParameter = new TreeMap<>();
  private final int drawCount;

  /** Values of a parameter's entries, pooled, and the prior that each had. */
  private record Draws(DoubleStream.Builder values, List<Transform> givens) {}

  private LinkSurvey(Prior prior, EntryFinder entries) {
    this.prior = prior;
    this.entries = entries;
    parameters = entries.parameters();
    drawCount = Math.max(LEAST_DRAWS, Math.min(MOST_DRAWS, ENTRIES_TO_DRAW / entries.count()));
  }

  /** Returns the prior's transforms, with an estimate for each linked entry. */
  static List<Transform> transformsOf(Prior prior, EntryFinder entries, double[] centre) {
    if (prior.links().inOrder().isEmpty()) {
      return prior.transforms();
    }
    LinkSurvey survey = new LinkSurvey(prior, entries);
    survey.draw();
    List<Transform> transforms = survey.estimates();
    prior.links().inOrder().forEach(link -> refuseSignedScales(link, transforms, centre));
    return transforms;
  }

  private void draw() {
    List<Parameter> linked =
        parameters.stream()
            .filter(each -> prior.links().isLinked(each.offset()) && !prior.isTied(each.offset()))
            .toList();
    double[] firstImpossible = {};
    int impossibleCount = 0;
    for (int draw = 0; draw < drawCount; draw++) {
      double[] physical =
          prior.toPhysical(RandomStream.of(0, "links", draw).normals(prior.dimension()));
      if (Prior.isPossible(physical)) {
        for (Parameter parameter : linked) {
          keep(parameter, parameter.offset() + draw % parameter.size(), physical);
        }
      } else if (impossibleCount++ == 0) {
        firstImpossible = physical;
      }
    }
    if (impossibleCount > MOST_IMPOSSIBLE * drawCount) {
      refuse(firstImpossible, 100.0 * impossibleCount / drawCount);
    }
  }

  private void keep(Parameter parameter, int entry, double[] physical) {
    Draws draws =
        drawsByParameter.computeIfAbsent(
            parameter.offset(), unused -> new Draws(DoubleStream.builder(), new ArrayList<>()));
    draws.values.add(physical[entry]);
    draws.givens.add(prior.transformGiven(entry, physical).orElseThrow());
  }

  /** Blames the first link that failed, since those that depend on it fail too. */
  private void refuse(double[] physical, double percentage) {
    for (Link link : prior.links().inOrder()) {
      if (Double.isNaN(physical[link.first()]) && link.family() instanceof OpenPrior open) {
        throw open.refusal(
            Vectors.select(physical, link.parents()),
            String.format(Locale.ROOT, "for about %.1f%% of the priors' draws", percentage));
      }
    }
    throw new IllegalStateException("A prior gave NaN for a finite z.");
  }

  private List<Transform> estimates() {
    Transform[] transforms = prior.transforms().toArray(Transform[]::new);
    drawsByParameter.forEach(
        (first, draws) ->
            Arrays.fill(
                transforms,
                first,
                first + entries.parameterOf(first).size(),
                new SampledTransform(draws.values.build().toArray(), draws.givens)));
    for (int i = 0; i < transforms.length; i++) {
      if (transforms[i] instanceof Tied tied) {
        transforms[i] = new Tied(tied.leader(), transforms[tied.leader()], tied.ratio());
      }
    }
    return List.of(transforms);
  }

  /** A scale whose prior reaches below 0 is a slip however rarely it does, and easy to mend. */
  private static void refuseSignedScales(Link link, List<Transform> transforms, double[] centre) {
    if (!(link.family() instanceof OpenPrior open)) {
      return;
    }
    for (int j = 0; j < link.parents().length; j++) {
      Transform parent = transforms.get(link.parents()[j]);
      if (parent.lowerBound() < 0
          && !parent.isConstant()
          && !ORDERED_KEYS.contains(open.keys().get(j))) {
        double[] settings = Vectors.select(centre, link.parents());
        settings[j] = Math.max(Math.nextUp(parent.lowerBound()), -Math.abs(settings[j]));
        double[] atZero = settings.clone();
        atZero[j] = 0;
        if (open.with(settings) == null && open.with(atZero) == null) {
          throw open.refusal(settings, "at 0 and below, where that parameter's prior reaches");
        }
      }
    }
  }
}
