package org.rmlkit.plugins.external;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.UnaryOperator;
import org.rmlkit.plugins.external.call.Launcher;
import org.rmlkit.plugins.external.call.ModelRequest;
import org.rmlkit.spi.Ability;
import org.rmlkit.spi.ForwardModel;
import org.rmlkit.spi.Outcome;

/** A program, seen as a forward model. */
final class ExternalModel implements ForwardModel {
  private final Launcher launcher;
  private final String fingerprint;
  private final Set<Ability> abilities;
  private final UnaryOperator<double[]> rounding;

  ExternalModel(
      Launcher launcher,
      String fingerprint,
      Set<Ability> abilities,
      UnaryOperator<double[]> rounding) {
    this.launcher = launcher;
    this.fingerprint = fingerprint;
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
    return abilities.contains(Ability.BATCHES) ? 100 : ForwardModel.super.preferredConcurrency();
  }

  @Override
  public Optional<String> fingerprint() {
    return Optional.of(fingerprint);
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
  }
}
