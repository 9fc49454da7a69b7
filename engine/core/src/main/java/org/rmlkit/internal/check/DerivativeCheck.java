package org.rmlkit.internal.check;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.rmlkit.internal.algebra.RandomStream;
import org.rmlkit.internal.algebra.Vectors;
import org.rmlkit.internal.check.Claim.Comparison;
import org.rmlkit.internal.problem.prior.Prior;
import org.rmlkit.internal.results.content.Digits;
import org.rmlkit.internal.table.Wording;
import org.rmlkit.internal.target.Precision;
import org.rmlkit.spi.Ability;
import org.rmlkit.spi.Transform;

/**
 * Compares the model's own derivatives with central differences, along one direction for each group
 * of parameters. The cost thus stays bounded however many parameters there are.
 */
final class DerivativeCheck {
  private static final int MOST_GROUPS = 12;
  private static final double LARGEST_STEP = 0.1;
  private static final double TOLERANCE = 1e-3;

  /** With an uncertainty of more than this share of a derivative, a test shows nothing. */
  private static final double USELESS_UNCERTAINTY = 0.3;

  private static final int LARGEST_FOR_SECOND_DERIVATIVES = 1000;

  private final Subject subject;
  private final Prior prior;
  private final Precision precision;

  DerivativeCheck(Subject subject, Precision precision) {
    this.subject = subject;
    this.precision = precision;
    prior = subject.prior();
  }

  void run() {
    Set<Ability> abilities = subject.trial().model().abilities();
    if (subject.problem().sampler().finiteDifferences()
        || List.of(Ability.JACOBIAN, Ability.ADJOINT, Ability.TANGENT).stream()
            .noneMatch(abilities::contains)) {
      return;
    }
    // Away from the medians, where zeros and symmetries hide mistakes.
    double[] position = subject.position(0, 0.3);
    Claims maker = new Claims(subject, prior.toPhysical(position), precision.noise());
    Map<Ability, Claim> claims = new EnumMap<>(Ability.class);
    claims.put(Ability.JACOBIAN, maker.jacobian());
    claims.put(Ability.ADJOINT, maker.adjoint());
    claims.put(Ability.TANGENT, maker.tangent());
    if (abilities.contains(Ability.JACOBIAN)
        && prior.entryCount() <= LARGEST_FOR_SECOND_DERIVATIVES) {
      claims.put(Ability.SECOND_DERIVATIVES, maker.secondDerivatives(prior.slopes(position)));
    }
    claims.keySet().retainAll(abilities);
    double[] direction = direction(position);
    for (Claim claim : claims.values()) {
      try {
        subject.report(judge(claim, direction));
      } catch (Claim.NotGiven missing) {
        subject.report(
            Finding.fault(
                "The model declares its "
                    + claim.name()
                    + ", but gave none. Supply it, or remove the declaration.\n"
                    + missing.getMessage()));
      }
    }
  }

  /** Returns about one prior standard deviation for each entry, less where a bound is near. */
  private double[] direction(double[] position) {
    double[] parameters = prior.toPhysical(position);
    double[] direction = prior.slopes(position);
    RandomStream random = RandomStream.of(0, "check direction", 0);
    for (int i = 0; i < direction.length; i++) {
      Transform transform = prior.transforms().get(i);
      double room =
          Math.min(parameters[i] - transform.lowerBound(), transform.upperBound() - parameters[i]);
      double length = Math.min(direction[i], room / (2 * LARGEST_STEP));
      direction[i] = Math.copySign(length * (0.5 + random.uniform() / 2), random.normal());
    }
    return direction;
  }

  private Finding judge(Claim claim, double[] fullDirection) {
    List<String> wrong = new ArrayList<>();
    List<String> untested = new ArrayList<>();
    Comparison worst = null;
    for (Group group : Group.split(subject.problem(), MOST_GROUPS)) {
      double[] direction = group.takenFrom(fullDirection, new double[prior.entryCount()], prior);
      List<Comparison> comparisons = compare(claim, direction);
      if (comparisons.stream().anyMatch(this::agrees)) {
        continue;
      }
      Comparison settled = settledDisagreement(comparisons);
      (settled == null ? untested : wrong).add(group.name());
      if (settled != null && (worst == null || settled.share() > worst.share())) {
        worst = settled;
      }
    }
    String start = "Finite differences ";
    if (worst != null) {
      return Finding.fault(
          start
              + "contradict its "
              + claim.name()
              + " for "
              + Wording.list(wrong)
              + ", by up to "
              + Digits.percent(worst.share())
              + worst.where()
              + ". Derivatives must be with respect to the parameters as sent, in physical units."
              + " Correct them, or set sampler.derivatives to finite-differences.");
    }
    return untested.isEmpty()
        ? Finding.ok(start + "agree with its " + claim.name() + ".")
        : Finding.warning(
            start
                + "could not test its "
                + claim.name()
                + " for "
                + Wording.list(untested)
                + ": the model is too rough there, or gave no result.");
  }

  /** Tries the step that suits the measured noise, and others only if that one does not agree. */
  private List<Comparison> compare(Claim claim, double[] direction) {
    double best = Math.max(1e-5, Math.min(LARGEST_STEP, 2 * Math.cbrt(precision.relativeNoise())));
    List<Comparison> comparisons = new ArrayList<>();
    for (double step : new double[] {best, best / 8, Math.min(LARGEST_STEP, 8 * best)}) {
      boolean isNew = comparisons.stream().noneMatch(earlier -> earlier.step() == step);
      if (isNew && comparisons.stream().noneMatch(this::agrees)) {
        claim.compare(direction, step).ifPresent(comparisons::add);
      }
    }
    return comparisons;
  }

  private double uncertainty(Comparison comparison) {
    return 3
        * (comparison.noise() + precision.relativeNoise() * comparison.size())
        / comparison.step();
  }

  private boolean agrees(Comparison comparison) {
    double uncertainty = uncertainty(comparison);
    return comparison.error() == 0
        || (comparison.error() <= TOLERANCE * comparison.size() + uncertainty
            && (uncertainty <= USELESS_UNCERTAINTY * comparison.size() || uncertainty < TOLERANCE));
  }

  /** Returns a disagreement that a second step bears out, so that the steps are not to blame. */
  private @Nullable Comparison settledDisagreement(List<Comparison> comparisons) {
    for (Comparison one : comparisons) {
      for (Comparison other : comparisons) {
        if (one.step() > other.step()
            && one.error() > 2 * uncertainty(one)
            && Vectors.norm(Vectors.minus(one.differenced(), other.differenced()))
                < one.error() / 3) {
          return one;
        }
      }
    }
    return null;
  }
}
