package org.rmlkit.internal.problem;

import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.rmlkit.internal.problem.observations.Observations;
import org.rmlkit.internal.problem.prior.Prior;
import org.rmlkit.internal.runs.ModelRuns;
import org.rmlkit.internal.runs.ledger.Ledger;
import org.rmlkit.spi.ForwardModel;

/** Everything that determines a posterior, and how to sample it. */
public record ProblemDefinition(
    String name,
    Prior prior,
    Observations observations,
    ModelSource model,
    ModelInputs inputs,
    SamplerSettings sampler,
    Provenance provenance,
    List<Forecast> forecasts) {

  /** Assembles a problem that no reader made. */
  public ProblemDefinition(
      String name,
      Prior prior,
      Observations observations,
      ModelSource model,
      SamplerSettings sampler) {
    this(
        name,
        prior,
        observations,
        model,
        ModelInputs.of(prior.parameters(), parameter -> true),
        sampler,
        Provenance.NONE,
        Forecast.byDefault(observations.values()));
  }

  /** Returns the coordinates of z that can change the model's inputs, in order. */
  public int[] modelCoordinates() {
    return prior.coordinatesMoving(inputs.entries());
  }

  /** Prepares the runs of an opened model, within this problem's budget. */
  public ModelRuns runsOf(ForwardModel opened, OptionalInt jobs, Optional<Ledger> ledger) {
    ModelRuns runs =
        new ModelRuns(opened, observations.names(), sampler.goal().maxRuns(), jobs, ledger);
    return repeatsInputs() ? runs.sharingEqualInputs() : runs;
  }

  /** Otherwise equal inputs are rare, and a fresh study's count stays the simulator's own. */
  private boolean repeatsInputs() {
    return !inputs().areAll() || IntStream.range(0, prior.entryCount()).anyMatch(prior::isDiscrete);
  }
}
