package org.rmlkit.plugins.errors;

import static org.rmlkit.spi.Setting.Kind.NUMBER;
import static org.rmlkit.spi.Setting.optional;
import static org.rmlkit.spi.Setting.required;

import java.util.List;
import java.util.function.Function;
import org.rmlkit.spi.ErrorModel;
import org.rmlkit.spi.ErrorModelFactory;
import org.rmlkit.spi.Plugin;
import org.rmlkit.spi.Setting;
import org.rmlkit.spi.Settings;

/** Offers the standard error models. */
public final class ErrorsPlugin implements Plugin {
  /** Called by {@link java.util.ServiceLoader}. */
  public ErrorsPlugin() {}

  @Override
  public int requiredSpiVersion() {
    return 2;
  }

  @Override
  public List<ErrorModelFactory> errorModels() {
    return List.of(
        new ErrorType(
            "normal",
            "Gaussian around the prediction g, with the sd sqrt(sd^2 + (proportional * g)^2).",
            List.of(
                optional("sd", NUMBER, "The part of the sd that is the same for any prediction."),
                optional("variance", NUMBER, "The square of sd, instead of it."),
                optional("proportional", NUMBER, "The part that is a share of the prediction.")),
            Normal::of),
        new ErrorType(
            "lognormal",
            "A positive measurement whose logarithm is Gaussian around that of the prediction.",
            List.of(required("sigma", NUMBER, "The standard deviation of the natural logarithm.")),
            settings -> new LogNormal(settings.positive("sigma"))),
        new ErrorType(
            "student-t",
            "A bell with heavy tails, so that a few outliers do not drag the fit.",
            List.of(
                required("df", NUMBER, "The degrees of freedom; the fewer, the heavier the tails."),
                required("scale", NUMBER, "The width, in the unit of the measurements.")),
            settings -> new StudentT(settings.positive("df"), settings.positive("scale"))),
        new ErrorType(
            "laplace",
            "A double exponential, which fits by absolute differences.",
            List.of(required("scale", NUMBER, "The mean size of an error.")),
            settings -> new Laplace(settings.positive("scale"))),
        new ErrorType(
            "poisson",
            "A count whose mean and variance are the prediction.",
            List.of(),
            settings -> new Poisson()),
        new ErrorType(
            "negative-binomial",
            "A count with the prediction g as its mean, and the variance g + g^2 / dispersion.",
            List.of(required("dispersion", NUMBER, "The larger it is, the nearer to poisson.")),
            settings -> new NegativeBinomial(settings.positive("dispersion"))));
  }

  private record ErrorType(
      String type, String description, List<Setting> settings, Function<Settings, ErrorModel> maker)
      implements ErrorModelFactory {
    @Override
    public ErrorModel create(Settings values) {
      return maker.apply(values);
    }
  }
}
