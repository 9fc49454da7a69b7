package org.rmlkit.plugins.transforms;

import static org.rmlkit.spi.Setting.Kind.INTEGER;
import static org.rmlkit.spi.Setting.Kind.LIST;
import static org.rmlkit.spi.Setting.Kind.NUMBER;
import static org.rmlkit.spi.Setting.Kind.PATH;
import static org.rmlkit.spi.Setting.Kind.TEXT;

import java.util.List;
import java.util.function.BiFunction;
import org.rmlkit.spi.HostContext;
import org.rmlkit.spi.Plugin;
import org.rmlkit.spi.Setting;
import org.rmlkit.spi.Settings;
import org.rmlkit.spi.Transform;
import org.rmlkit.spi.TransformFactory;

/** Offers the standard prior distributions. */
public final class TransformsPlugin implements Plugin {
  /** Called by {@link java.util.ServiceLoader}. */
  public TransformsPlugin() {}

  @Override
  public List<TransformFactory> transforms() {
    Setting p10 = optional("p10", "The 10th percentile; give it and p90 instead of the others.");
    Setting p90 = optional("p90", "The 90th percentile.");
    Setting min = required("min", "The lower bound.");
    Setting max = required("max", "The upper bound.");
    Setting location = optional("location", "The median; 0 by default.");
    Setting scale = optional("scale", "The width; 1 by default.");
    return List.of(
        new PriorType(
            "normal",
            "A Gaussian, by mean and sd or by p10 and p90.",
            List.of(
                optional("mean", "The mean."),
                optional("sd", "The standard deviation."),
                optional("variance", "The square of sd, instead of it."),
                p10,
                p90),
            (settings, host) -> Priors.normal(settings)),
        new PriorType(
            "lognormal",
            "A positive value whose logarithm is Gaussian, by median and sigma or by p10 and p90.",
            List.of(
                optional("median", "The median."),
                optional("sigma", "The standard deviation of the natural logarithm."),
                p10,
                p90),
            (settings, host) -> Priors.logNormal(settings)),
        new PriorType(
            "uniform",
            "Every value between two bounds is equally likely.",
            List.of(min, max),
            (settings, host) -> Priors.uniform(settings)),
        new PriorType(
            "loguniform",
            "Every order of magnitude between two positive bounds is equally likely.",
            List.of(min, max),
            (settings, host) -> Priors.logUniform(settings)),
        new PriorType(
            "exponential",
            "A positive value whose density falls exponentially.",
            List.of(required("mean", "The mean, which is 1 / rate.")),
            (settings, host) -> new Weibull(1, settings.positive("mean"))),
        new PriorType(
            "gamma",
            "A positive value with mean shape * scale and variance shape * scale^2.",
            List.of(
                required("shape", "The shape; 1 is exponential."),
                required("scale", "The scale, which is 1 / rate.")),
            (settings, host) -> Priors.gamma(settings)),
        new PriorType(
            "weibull",
            "A positive value that exceeds x with probability exp(-(x / scale)^shape).",
            List.of(required("shape", "The exponent."), required("scale", "The 63rd percentile.")),
            (settings, host) ->
                new Weibull(settings.positive("shape"), settings.positive("scale"))),
        new PriorType(
            "beta",
            "A value between two bounds, whose mean lies alpha / (alpha + beta) of the way up.",
            List.of(
                required("alpha", "The shape at the lower end."),
                required("beta", "The shape at the upper end."),
                optional("min", "The lower bound; 0 by default."),
                optional("max", "The upper bound; 1 by default.")),
            (settings, host) -> Priors.beta(settings)),
        new PriorType(
            "triangular",
            "A density that falls linearly from a most likely value to two bounds.",
            List.of(min, required("mode", "The most likely value; it may equal a bound."), max),
            (settings, host) -> Priors.triangular(settings)),
        new PriorType(
            "student-t",
            "A bell with heavier tails than a Gaussian.",
            List.of(required("df", "The degrees of freedom; 1 is Cauchy."), location, scale),
            (settings, host) -> Priors.studentT(settings)),
        new PriorType(
            "half-normal",
            "A positive value that is the size of a Gaussian with the mean 0.",
            List.of(required("sd", "The standard deviation of that Gaussian.")),
            (settings, host) -> new HalfNormal(settings.positive("sd"))),
        new PriorType(
            "cauchy",
            "A bell with very heavy tails; half of it lies within one scale of its centre.",
            List.of(location, scale),
            (settings, host) -> new Cauchy(Priors.location(settings), Priors.scale(settings))),
        new PriorType(
            "laplace",
            "A density that falls exponentially on both sides of its centre.",
            List.of(location, scale),
            (settings, host) -> new Laplace(Priors.location(settings), Priors.scale(settings))),
        new PriorType(
            "inverse-gamma",
            "A positive value that is scale divided by a gamma variable of scale 1.",
            List.of(required("shape", "The gamma's shape."), required("scale", "The numerator.")),
            (settings, host) -> Priors.inverseGamma(settings)),
        new PriorType(
            "integer",
            "Every whole number from min to max, both included, is equally likely.",
            List.of(
                Setting.required("min", INTEGER, "The least value."),
                Setting.required("max", INTEGER, "The greatest value.")),
            (settings, host) -> DiscretePriors.integer(settings)),
        new PriorType(
            "categorical",
            "One of a list of numbers or of names.",
            List.of(
                Setting.required("values", LIST, "The numbers or names to choose from."),
                Setting.optional("weights", LIST, "How likely each is; equal by default.")),
            (settings, host) -> DiscretePriors.categorical(settings)),
        new PriorType(
            "empirical",
            "A smooth distribution that follows measured values.",
            List.of(
                Setting.required("file", PATH, "A table with a header row."),
                Setting.optional("column", TEXT, "The values' column, if the table has several.")),
            Priors::empirical),
        new PriorType(
            "fixed",
            "A known value: the model receives it, and it is not sampled.",
            List.of(required("value", "The value.")),
            (settings, host) -> new Fixed(settings.number("value"))));
  }

  private static Setting required(String name, String description) {
    return Setting.required(name, NUMBER, description);
  }

  private static Setting optional(String name, String description) {
    return Setting.optional(name, NUMBER, description);
  }

  private record PriorType(
      String type,
      String description,
      List<Setting> settings,
      BiFunction<Settings, HostContext, Transform> maker)
      implements TransformFactory {
    @Override
    public Transform create(Settings values, HostContext context) {
      return maker.apply(values, context);
    }
  }
}
