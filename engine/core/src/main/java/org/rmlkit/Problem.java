package org.rmlkit;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.rmlkit.internal.plugin.PluginRegistry;
import org.rmlkit.internal.problem.ProblemDefinition;
import org.rmlkit.internal.reading.ProblemReader;
import org.rmlkit.spi.ForwardModel;
import org.rmlkit.spi.InvalidInputException;
import org.rmlkit.spi.Transform;

/** Parameters with priors, observations, a model and the sampler's settings. It is immutable. */
public final class Problem {
  private final ProblemDefinition definition;

  private Problem(ProblemDefinition definition) {
    this.definition = definition;
  }

  /** Starts a problem in code. */
  public static Builder builder() {
    return new Builder();
  }

  /**
   * Reads a problem file, with the plugins on the class path and in {@code plugins/} beside it.
   *
   * @param overrides changes such as {@code sampler.seed=7}, as for the option {@code --set}
   * @throws InvalidInputException if the problem has a fault
   */
  public static Problem read(Path file, String... overrides) {
    return read(file, List.of(), overrides);
  }

  /**
   * Reads a problem file, with further plugins.
   *
   * @param plugins JARs and folders, as for the option {@code --plugins}
   * @param overrides changes such as {@code sampler.seed=7}, as for the option {@code --set}
   * @throws InvalidInputException if the problem has a fault
   */
  public static Problem read(Path file, List<Path> plugins, String... overrides) {
    return new Problem(
        ProblemReader.read(
            file,
            List.of(overrides),
            PluginRegistry.forProblemIn(file.resolveSibling(""), plugins)));
  }

  /**
   * Reads a problem file, and takes a model from code in place of the file's, which may be left
   * out.
   *
   * @param model such as {@code x -> Outcome.success(x[0] * x[1])}; see {@link Builder#model}
   * @param overrides changes such as {@code sampler.seed=7}, as for the option {@code --set}
   * @throws InvalidInputException if the problem has a fault
   */
  public static Problem read(Path file, ForwardModel model, String... overrides) {
    return new Problem(
        ProblemReader.read(
            file,
            Objects.requireNonNull(model, "model"),
            List.of(overrides),
            PluginRegistry.forProblemIn(file.resolveSibling(""), List.of())));
  }

  /** Returns the name of each parameter's entries, in the order declared. */
  public List<String> parameterNames() {
    return definition.prior().entryNames();
  }

  /**
   * Returns the name of each entry of the x that the model receives. These are the {@link
   * #parameterNames} without those that only describe the errors or another prior.
   */
  public List<String> modelInputNames() {
    return definition.inputs().entryNames();
  }

  /** Returns a study of this problem, on which to choose how it runs. */
  public Study study() {
    return new Study(definition);
  }

  /** Samples the posterior with the default options; see {@link Study#run}. */
  public Posterior run() {
    return study().run();
  }

  /**
   * Gathers what a problem file would hold. A map has the keys of the file's mapping in the same
   * place, and {@link #build} checks everything as it would be checked there.
   */
  public static final class Builder {
    private final Map<String, Object> root = new LinkedHashMap<>();
    private final Map<String, List<Object>> lists = new LinkedHashMap<>();
    private final Map<String, Object> sampler = new LinkedHashMap<>();
    private final List<Path> plugins = new ArrayList<>();

    private Builder() {}

    /** Sets the title of the results. */
    public Builder name(String name) {
      root.put("name", Objects.requireNonNull(name, "name"));
      return this;
    }

    /**
     * Adds a parameter whose prior has this type and these settings. A setting may be the name of
     * another parameter, which the model then does not receive.
     */
    public Builder parameter(String name, String priorType, Map<String, ?> priorSettings) {
      return parameter(Map.of("name", name, "prior", typed(priorType, priorSettings)));
    }

    /** Adds a parameter with a prior of your own. */
    public Builder parameter(String name, Transform prior) {
      return parameter(Map.of("name", name, "prior", prior));
    }

    /** Adds an item to the file's {@code parameters}, such as one with a {@code size}. */
    public Builder parameter(Map<String, ?> item) {
      return add("parameters", item);
    }

    /** Correlates the Gaussian variables behind two parameters. */
    public Builder correlation(String first, String second, double value) {
      return add("correlation", Map.of("between", List.of(first, second), "value", value));
    }

    /** Adds one observation, with the standard deviation of its error. */
    public Builder observation(String name, double value, double sd) {
      return observations(Map.of("name", name, "value", value, "sd", sd));
    }

    /** Adds observations whose errors have the same standard deviation. */
    public Builder observations(double[] values, double sd) {
      for (double value : values) {
        observations(Map.of("value", value, "sd", sd));
      }
      return this;
    }

    /**
     * Adds observations with an error model, such as {@code "normal"} with {@code Map.of("sd",
     * "sigma")}. The model does not receive a parameter that the settings name.
     */
    public Builder observations(double[] values, String errorType, Map<String, ?> errorSettings) {
      Map<String, Object> errors = typed(errorType, errorSettings);
      for (double value : values) {
        observations(Map.of("value", value, "errors", errors));
      }
      return this;
    }

    /**
     * Adds an item to the file's {@code observations}: a row, or a data file. A relative path
     * starts from the working folder.
     */
    public Builder observations(Map<String, ?> item) {
      return add("observations", item);
    }

    /** Makes an observation a forecast. With no such call, those without a value are. */
    public Builder forecast(String name) {
      return forecast(Map.of("name", name));
    }

    /** Adds an item to the file's {@code forecasts}, such as one with {@code below}. */
    public Builder forecast(Map<String, ?> item) {
      return add("forecasts", item);
    }

    /**
     * Sets the model, such as {@code x -> Outcome.success(x[0] * x[1])}. Several threads call it at
     * once unless its {@link ForwardModel#maxConcurrency} is 1, and each study closes it at the
     * end.
     */
    public Builder model(ForwardModel model) {
      root.put("model", Objects.requireNonNull(model, "model"));
      return this;
    }

    /** Sets the model to a plugin's type with these settings. */
    public Builder model(String type, Map<String, ?> settings) {
      root.put("model", typed(type, settings));
      return this;
    }

    /** Sets one key of the file's {@code sampler}, such as {@code ess} or {@code seed}. */
    public Builder sampler(String key, Object value) {
      sampler.put(key, Objects.requireNonNull(value, key));
      return this;
    }

    /** Loads plugins from a JAR or folder too, besides those on the class path. */
    public Builder plugins(Path jarOrFolder) {
      plugins.add(Objects.requireNonNull(jarOrFolder, "jarOrFolder"));
      return this;
    }

    /**
     * Checks and returns the problem. Later calls of this builder do not change it.
     *
     * @throws InvalidInputException if the problem has a fault
     */
    public Problem build() {
      Map<String, Object> problem = new LinkedHashMap<>(root);
      problem.putAll(lists);
      problem.put("sampler", sampler);
      return new Problem(ProblemReader.read(problem, Path.of(""), PluginRegistry.load(plugins)));
    }

    private Builder add(String key, Map<String, ?> item) {
      lists.computeIfAbsent(key, unused -> new ArrayList<>()).add(inKeyOrder(item));
      return this;
    }

    private static Map<String, Object> typed(String type, Map<String, ?> settings) {
      Map<String, Object> mapping = inKeyOrder(settings);
      mapping.put("type", Objects.requireNonNull(type, "type"));
      return mapping;
    }

    /** The order of Map.of differs from one JVM to the next, and nothing may depend on it. */
    private static Map<String, Object> inKeyOrder(Map<String, ?> mapping) {
      return new TreeMap<>(mapping);
    }
  }
}
