package org.rmlkit.plugins.errors;

import java.util.Map;
import org.junit.jupiter.api.Nested;
import org.rmlkit.spi.ErrorModelFactory;
import org.rmlkit.testkit.ErrorModelContract;

class ErrorsContractTest {
  static ErrorModelFactory factoryOf(String type) {
    return new ErrorsPlugin()
        .errorModels().stream()
            .filter(factory -> factory.type().equals(type))
            .findFirst()
            .orElseThrow();
  }

  abstract static class Case extends ErrorModelContract {
    private final String type;
    private final Map<String, ?> settings;

    Case(String type, Map<String, ?> settings) {
      this.type = type;
      this.settings = settings;
    }

    @Override
    protected ErrorModelFactory factory() {
      return factoryOf(type);
    }

    @Override
    protected Map<String, ?> settings() {
      return settings;
    }
  }

  @Nested
  class NormalErrors extends Case {
    NormalErrors() {
      super("normal", Map.of("sd", 0.3));
    }
  }

  @Nested
  class ProportionalErrors extends Case {
    ProportionalErrors() {
      super("normal", Map.of("proportional", 0.2));
    }
  }

  @Nested
  class MixedErrors extends Case {
    MixedErrors() {
      super("normal", Map.of("variance", 4, "proportional", 0.2));
    }
  }

  @Nested
  class LogNormalErrors extends Case {
    LogNormalErrors() {
      super("lognormal", Map.of("sigma", 0.8));
    }
  }

  @Nested
  class CauchyErrors extends Case {
    CauchyErrors() {
      super("student-t", Map.of("df", 1, "scale", 2));
    }
  }

  @Nested
  class StudentErrors extends Case {
    StudentErrors() {
      super("student-t", Map.of("df", 4.5, "scale", 0.1));
    }
  }

  @Nested
  class LaplaceErrors extends Case {
    LaplaceErrors() {
      super("laplace", Map.of("scale", 3));
    }
  }

  @Nested
  class PoissonCounts extends Case {
    PoissonCounts() {
      super("poisson", Map.of());
    }
  }

  @Nested
  class NegativeBinomialCounts extends Case {
    NegativeBinomialCounts() {
      super("negative-binomial", Map.of("dispersion", 1.7));
    }
  }
}
