package org.rmlkit.internal.methods.registry;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.rmlkit.internal.methods.Method;
import org.rmlkit.internal.methods.MethodSetting;
import org.rmlkit.internal.methods.augmented.AugmentedMethod;
import org.rmlkit.internal.methods.auto.AutoMethod;
import org.rmlkit.internal.methods.checked.CheckedMethod;
import org.rmlkit.internal.methods.ensemble.EnsembleMethod;
import org.rmlkit.internal.methods.hamiltonian.HamiltonianMethod;
import org.rmlkit.internal.methods.marginal.MarginalMethod;
import org.rmlkit.internal.methods.mixture.MixtureMethod;
import org.rmlkit.internal.methods.pcn.PcnMethod;
import org.rmlkit.internal.methods.plain.PlainMethod;
import org.rmlkit.internal.methods.population.PopulationMethod;
import org.rmlkit.internal.methods.weighted.WeightedMethod;
import org.rmlkit.internal.problem.ProblemDefinition;
import org.rmlkit.internal.problem.SamplerSettings;
import org.rmlkit.spi.InvalidInputException;

/** The methods that a problem may name. */
public record Methods(List<Method> all) {
  public static final Methods BUNDLED =
      new Methods(
          List.of(
              new AutoMethod(),
              AutoMethod.EMULATED,
              new MixtureMethod(),
              new HamiltonianMethod(),
              new CheckedMethod(),
              new PopulationMethod(),
              new AugmentedMethod(),
              new MarginalMethod(),
              new EnsembleMethod(),
              new WeightedMethod(new EnsembleMethod()),
              new PlainMethod(),
              new PcnMethod()));

  /** Returns these methods and one more. */
  public Methods with(Method another) {
    return new Methods(Stream.concat(all.stream(), Stream.of(another)).toList());
  }

  public List<String> keys() {
    return all.stream().map(Method::key).toList();
  }

  /** Returns the settings of all the methods. */
  public List<MethodSetting> settings() {
    return all.stream().flatMap(method -> method.settings().stream()).toList();
  }

  /**
   * Returns the method that a problem names.
   *
   * @throws InvalidInputException if it cannot take the problem
   */
  public Method suitableFor(ProblemDefinition problem) {
    if (problem.prior().dimension() == 0) {
      throw refusal(
          problem, "Every parameter is fixed, so there is nothing to sample. Give one a prior.");
    }
    if (problem.observations().fittedRows().length == 0) {
      throw refusal(
          problem, "No observation has a value, so there is nothing to fit. Give one a value.");
    }
    Method method = named(problem.sampler().method());
    Optional<String> reason = method.refusal(problem);
    if (reason.isPresent()) {
      throw refusal(
          problem, "sampler.method is " + method.key() + ", which " + reason.get() + ". Use auto.");
    }
    return method;
  }

  /** Returns a warning for each setting that belongs to another method than the chosen one. */
  public List<String> ignoredSettings(SamplerSettings settings) {
    List<String> warnings = new ArrayList<>();
    for (Method owner : all) {
      for (MethodSetting setting : owner.settings()) {
        if (!owner.key().equals(settings.method())
            && settings.methodSetting(setting.key()).isPresent()) {
          warnings.add(
              "sampler.%s has no effect: it belongs to %s, and the method is %s. Remove it, or change the method."
                  .formatted(setting.key(), owner.key(), settings.method()));
        }
      }
    }
    return warnings;
  }

  private Method named(String key) {
    return all.get(keys().indexOf(key));
  }

  private static InvalidInputException refusal(ProblemDefinition problem, String message) {
    return new InvalidInputException(
        problem.provenance().file().map(file -> file + ": ").orElse("") + message);
  }
}
