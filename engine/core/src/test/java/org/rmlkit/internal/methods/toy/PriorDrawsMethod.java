package org.rmlkit.internal.methods.toy;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import org.rmlkit.internal.algebra.RandomStream;
import org.rmlkit.internal.algebra.Vectors;
import org.rmlkit.internal.answer.Draws;
import org.rmlkit.internal.methods.Cost;
import org.rmlkit.internal.methods.EntryFigures;
import org.rmlkit.internal.methods.Method;
import org.rmlkit.internal.methods.MethodSetting;
import org.rmlkit.internal.methods.Sample;
import org.rmlkit.internal.methods.Sampler;
import org.rmlkit.internal.methods.Workload;
import org.rmlkit.internal.problem.SamplerSettings;
import org.rmlkit.internal.runs.Goal;
import org.rmlkit.internal.runs.Phase;
import org.rmlkit.internal.search.SearchFindings;
import org.rmlkit.internal.target.Point;
import org.rmlkit.internal.target.Target;

/** A whole method in one folder: it ignores the data, and draws from a widened prior. */
public final class PriorDrawsMethod implements Method {
  @Override
  public String key() {
    return "prior-draws";
  }

  @Override
  public Optional<String> approximation() {
    return Optional.of("prior-draws ignores the data.");
  }

  @Override
  public List<MethodSetting> settings() {
    return List.of(
        new MethodSetting("width", "The draws' sd in z.", value -> value > 0, "above 0"));
  }

  @Override
  public Cost cost(Workload workload, Goal goal) {
    return new Cost(0, 0, 1, 1);
  }

  @Override
  public Sampler start(Target target, SamplerSettings settings, Point working) {
    double width = settings.methodSetting("width").orElse(1);
    return new Sampler() {
      private List<double[]> rows = List.of();

      @Override
      public void advance(Goal goal) {
        rows =
            target.each(
                Phase.DRAWING,
                goal.ess(),
                1,
                (i, model) -> {
                  double[] normals =
                      RandomStream.of(settings.seed(), "toy", i).normals(target.dimension());
                  return model.evaluate(Vectors.scaled(width, normals)).parameters();
                });
      }

      @Override
      public boolean isFinished(Goal goal) {
        return rows.size() >= goal.ess();
      }

      @Override
      public double ess() {
        return rows.size();
      }

      @Override
      public OptionalDouble runsLeft(Goal goal) {
        return OptionalDouble.of(goal.ess() - ess());
      }

      @Override
      public Sample sample() {
        Draws draws = new Draws(rows.toArray(double[][]::new), 1, false);
        return new Sample(
            PriorDrawsMethod.this,
            Map.of("width", width),
            Sample.Body.unproposed(draws, EntryFigures.alike(target.prior(), ess())),
            SearchFindings.unlisted(0, 0));
      }
    };
  }
}
