package org.rmlkit.internal.reading.priors;

import java.util.List;
import java.util.Optional;
import org.rmlkit.internal.document.Node;
import org.rmlkit.internal.document.SettingsCheck;
import org.rmlkit.internal.plugin.Provided;
import org.rmlkit.internal.problem.prior.Truncated;
import org.rmlkit.internal.reading.Host;
import org.rmlkit.internal.reading.Keys;
import org.rmlkit.spi.Transform;
import org.rmlkit.spi.TransformFactory;

/** Reads one {@code prior} mapping. */
final class TransformReader {
  private TransformReader() {}

  static Transform read(Node prior, Host host) {
    Optional<Transform> ready = prior.asReady(Transform.class);
    if (ready.isPresent()) {
      return ready.get();
    }
    if (!prior.isMapping()) {
      throw prior.invalid("A prior is a type with settings. Write {type: normal, mean: 0, sd: 1}.");
    }
    Provided<TransformFactory> type = host.registry().transform(SettingsCheck.typeOf(prior));
    Node settings = prior.standIn();
    if (Keys.hostTakesVariance(type) && prior.has("variance")) {
      if (prior.has("sd")) {
        throw prior.invalid("Both 'sd' and 'variance' are given. Keep one of the two.");
      }
      Node variance = prior.get("variance");
      String sd = Double.toString(Math.sqrt(prior.positive("variance")));
      settings.put("sd", Node.scalar(variance.origin(), variance.line(), sd, false));
    }
    SettingsCheck.check(settings, Keys.withType(Keys.ofPrior(type)));
    // The factory sees only the keys that it declares.
    List<String> declared = Keys.withType(type.settings()).stream().map(key -> key.name()).toList();
    prior.keys().stream().filter(key -> !declared.contains(key)).forEach(settings::remove);
    return host.create(
        type,
        prior,
        () -> {
          Transform transform = usable(type.factory().create(settings, host), prior);
          boolean isCut = Keys.hostTruncates(type) && (prior.has("min") || prior.has("max"));
          return isCut ? truncated(transform, prior) : transform;
        });
  }

  private static Transform usable(Transform transform, Node prior) {
    double low = transform.toPhysical(-1);
    double high = transform.toPhysical(1);
    if (!Double.isFinite(low) || !Double.isFinite(high) || low > high) {
      throw prior.invalid(
          "This prior's 16% and 84% quantiles come out as "
              + low
              + " and "
              + high
              + ", but must be finite and in order. Check its settings and their units.");
    }
    return transform;
  }

  private static Transform truncated(Transform base, Node prior) {
    double min = prior.number("min", Double.NEGATIVE_INFINITY);
    double max = prior.number("max", Double.POSITIVE_INFINITY);
    if (min >= max) {
      throw prior.invalid(
          "'min' is "
              + prior.text("min")
              + ", which is not below 'max', "
              + prior.text("max")
              + ". Swap them, or use the type 'fixed' for a single value.");
    }
    if (base.isConstant()) {
      if (base.toPhysical(0) < min || base.toPhysical(0) > max) {
        throw prior.invalid("The fixed value lies outside 'min' and 'max'. Change one of them.");
      }
      return base;
    }
    if (min <= base.lowerBound() && max >= base.upperBound()) {
      return base;
    }
    if (min < base.upperBound() && max > base.lowerBound()) {
      Truncated truncated = new Truncated(base, min, max);
      if (truncated.isUsable()) {
        return truncated;
      }
    }
    throw prior.invalid(
        "The distribution has next to no probability between 'min' and 'max' ("
            + min
            + " and "
            + max
            + "); its median is "
            + base.toPhysical(0)
            + ". Check the units, or move or widen the bounds.");
  }
}
