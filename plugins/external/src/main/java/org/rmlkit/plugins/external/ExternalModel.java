package org.rmlkit.plugins.external;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.UnaryOperator;
import org.rmlkit.plugins.external.call.Launcher;
import org.rmlkit.plugins.external.call.ModelRequest;
import org.rmlkit.plugins.external.simulator.Rereader;
import org.rmlkit.plugins.external.simulator.Simulator;
import org.rmlkit.spi.Ability;
import org.rmlkit.spi.ForwardModel;
import org.rmlkit.spi.Outcome;

/** A program, seen as a forward model. */
final class ExternalModel implements ForwardModel {
  /** Fills a fair share of a cluster, and stays below most sites' limits on a user's jobs. */
  private static final int QUEUED_RUNS = 100;

  private final Launcher launcher;
  private final Simulator simulator;
  private final Rereader rereader;
  private final Set<Ability> abilities;
  private final UnaryOperator<double[]> rounding;

  ExternalModel(
      Launcher launcher,
      Simulator simulator,
      Rereader rereader,
      Set<Ability> abilities,
      UnaryOperator<double[]> rounding) {
    this.launcher = launcher;
    this.simulator = simulator;
    this.rereader = rereader;
    this.abilities = Set.copyOf(abilities);
    this.rounding = rounding;
  }

  @Override
  public Outcome evaluate(double[] parameters) {
    return launcher.call(new ModelRequest(ModelRequest.Want.VALUES, parameters));
  }

  @Override
  public Outcome jacobian(double[] parameters) {
    return launcher.call(new ModelRequest(ModelRequest.Want.JACOBIAN, parameters));
  }

  @Override
  public Outcome adjoint(double[] parameters, double[] weights) {
    return launcher.call(new ModelRequest(ModelRequest.Want.ADJOINT, parameters, weights));
  }

  @Override
  public Outcome tangent(double[] parameters, double[] direction) {
    return launcher.call(new ModelRequest(ModelRequest.Want.TANGENT, parameters, direction));
  }

  @Override
  public List<CompletableFuture<Outcome>> submit(List<double[]> parameterSets) {
    return parameterSets.stream()
        .map(
            parameters ->
                launcher.submit(new ModelRequest(ModelRequest.Want.VALUES, parameters.clone())))
        .toList();
  }

  @Override
  public Set<Ability> abilities() {
    return abilities;
  }

  @Override
  public int preferredConcurrency() {
    return abilities.contains(Ability.BATCHES)
        ? QUEUED_RUNS
        : ForwardModel.super.preferredConcurrency();
  }

  @Override
  public Optional<String> fingerprint() {
    return Optional.of(simulator.fingerprint());
  }

  @Override
  public Map<String, String> fingerprintParts() {
    return simulator.fingerprintParts();
  }

  @Override
  public List<String> formerFingerprints() {
    return simulator.formerFingerprints();
  }

  /** Only a host that keeps a ledger asks, so a mere trial of the model leaves nothing behind. */
  @Override
  public List<String> rowKeys() {
    simulator.expectLaterSittings();
    return rereader.rowKeys();
  }

  @Override
  public Optional<double[]> reread(String fingerprint, double[] parameters) {
    return rereader.reread(fingerprint, parameters);
  }

  @Override
  public double[] asReceived(double[] parameters) {
    return rounding.apply(parameters);
  }

  @Override
  public void cancel() {
    launcher.cancel();
  }

  @Override
  public void close() {
    launcher.cancel();
    launcher.close();
    simulator.keptOutputs().close();
  }
}
