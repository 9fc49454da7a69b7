package org.rmlkit.internal.methods;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Supplier;
import org.rmlkit.internal.runs.Goal;
import org.rmlkit.internal.target.Point;

/**
 * Begins a sampler anew when incomplete runs come back, unless it can take them in. A chain cannot:
 * it took those places for impossible, and no later step undoes that. With the same seed it asks
 * for the same runs at first, which the ledger has.
 */
public final class Restarting implements Sampler {
  private final Supplier<Sampler> start;
  private Sampler current;

  public Restarting(Supplier<Sampler> start) {
    this.start = start;
    current = start.get();
  }

  @Override
  public void recover(List<Point> points) {
    if (current.canRecover()) {
      current.recover(points);
    } else {
      current = start.get();
    }
  }

  @Override
  public boolean canRecover() {
    return true;
  }

  @Override
  public boolean isFinished(Goal goal) {
    return current.isFinished(goal);
  }

  @Override
  public void advance(Goal goal) {
    current.advance(goal);
  }

  @Override
  public double ess() {
    return current.ess();
  }

  @Override
  public OptionalDouble runsLeft(Goal goal) {
    return current.runsLeft(goal);
  }

  @Override
  public Optional<String> notice() {
    return current.notice();
  }

  @Override
  public Sample sample() {
    return current.sample();
  }
}
