package org.rmlkit.internal.reading.priors;

import java.util.List;
import java.util.Optional;
import org.rmlkit.internal.document.Node;
import org.rmlkit.internal.document.SettingsCheck;
import org.rmlkit.internal.plugin.Provided;
import org.rmlkit.internal.problem.prior.FarTail;
import org.rmlkit.internal.problem.prior.Truncated;
import org.rmlkit.internal.reading.Host;
import org.rmlkit.internal.reading.Keys;
import org.rmlkit.spi.HostContext;
import org.rmlkit.spi.Transform;
import org.rmlkit.spi.TransformFactory;

/** Reads one {@code prior} mapping whose settings are all given. */
final class TransformReader {
  private TransformReader() {}

  static Transform read(Node prior, Host host) {
    Optional<Transform> ready = prior.asReady(Transform.class);
    if (ready.isPresent()) {
      return ready.get();
    }
    Provided<TransformFactory> type = checkedType(prior, host);
    return host.create(type, prior, () -> create(type, prior.standIn(), host, false));
  }

  /** Returns the prior's type after checking its keys, and notes that the problem uses it. */
  static Provided<TransformFactory> checkedType(Node prior, Host host) {
    if (!prior.isMapping()) {
      throw prior.invalid("A prior is a type with settings. Write {type: normal, mean: 0, sd: 1}.");
    }
    Provided<TransformFactory> type = host.registry().transform(SettingsCheck.typeOf(prior));
    Node settings = prior.standIn();
    if (Keys.hostTakesVariance(type) && prior.has("variance")) {
      if (prior.has("sd")) {
        throw prior.invalid("Both 'sd' and 'variance' are given. Keep one of the two.");
      }
      settings.put("sd", settings.get("variance").standIn());
    }
    SettingsCheck.check(settings, Keys.withType(Keys.ofPrior(type)));
    return host.create(type, prior, () -> type);
  }

  /**
   * Calls the factory and applies the host's own keys.
   *
   * @param settings a copy of the mapping, which is changed so that the factory sees only its keys
   * @param isLinked whether parameters gave settings, so that a far bound is no slip of the user's
   */
  static Transform create(
      Provided<TransformFactory> type, Node settings, HostContext files, boolean isLinked) {
    if (settings.has("variance") && Keys.hostTakesVariance(type)) {
      Node variance = settings.get("variance");
      String sd = Double.toString(Math.sqrt(settings.positive("variance")));
      settings.put("sd", Node.scalar(variance.origin(), variance.line(), sd, false));
      settings.remove("variance");
    }
    if (!(settings.has("min") || settings.has("max")) || !Keys.hostTruncates(type)) {
      return usable(type.factory().create(settings, files), settings);
    }
    Node withBounds = settings.standIn();
    List.of("min", "max").forEach(settings::remove);
    return truncated(
        usable(type.factory().create(settings, files), settings), withBounds, isLinked);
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

  /** Cuts a distribution to the {@code min} and {@code max} of a mapping, both included. */
  static Transform truncated(Transform base, Node prior, boolean isLinked) {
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
      Truncated truncated =
          base.isDiscrete()
              ? new Truncated(base, Math.nextDown(min), Math.nextUp(max))
              : new Truncated(base, min, max);
      Optional<Transform> cut =
          truncated.isUsable()
              ? Optional.of(truncated)
              : FarTail.of(base, min, max).filter(unused -> isLinked);
      if (cut.isPresent()) {
        return cut.get();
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
