package org.rmlkit.internal.methods.weighted;

import java.util.List;
import java.util.OptionalDouble;
import org.rmlkit.internal.methods.Sample;
import org.rmlkit.internal.methods.Sampler;
import org.rmlkit.internal.runs.Goal;
import org.rmlkit.internal.target.Point;

/** Another method's sampler, whose samples say why it was used instead. */
record StandIn(Sampler sampler, String reason) implements Sampler {
  @Override
  public boolean isFinished(Goal goal) {
    return sampler.isFinished(goal);
  }

  @Override
  public void advance(Goal goal) {
    sampler.advance(goal);
  }

  @Override
  public void recover(List<Point> points) {
    sampler.recover(points);
  }

  @Override
  public boolean canRecover() {
    return sampler.canRecover();
  }

  @Override
  public double ess() {
    return sampler.ess();
  }

  @Override
  public OptionalDouble runsLeft(Goal goal) {
    return sampler.runsLeft(goal);
  }

  @Override
  public Sample sample() {
    return sampler.sample().chosenBecause(reason);
  }
}
