package org.rmlkit.plugins.transforms;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.io.TempDir;
import org.rmlkit.spi.ModelContext;
import org.rmlkit.spi.TransformFactory;
import org.rmlkit.testkit.TestContext;
import org.rmlkit.testkit.TransformContract;

class ContractTest {
  @TempDir static Path folder;

  @BeforeAll
  static void writeSamples() throws IOException {
    Files.writeString(
        folder.resolve("samples.csv"), "signed,tied\n-3,1\n0.5,1\n0.7,1\n,1\n2,4\n40,4\n41,90\n");
  }

  abstract static class Case extends TransformContract {
    private final String type;
    private final Map<String, ?> settings;

    Case(String type, Map<String, ?> settings) {
      this.type = type;
      this.settings = settings;
    }

    @Override
    protected TransformFactory factory() {
      return Types.factory(type);
    }

    @Override
    protected Map<String, ?> settings() {
      return settings;
    }

    @Override
    protected ModelContext context() {
      return new TestContext().withBaseFolder(folder);
    }
  }

  @Nested
  class NormalPrior extends Case {
    NormalPrior() {
      super("normal", Map.of("mean", 3, "sd", 0.2));
    }
  }

  @Nested
  class LogNormalPrior extends Case {
    LogNormalPrior() {
      super("lognormal", Map.of("median", 200, "sigma", 1.5));
    }
  }

  @Nested
  class OverflowingLogNormalPrior extends Case {
    OverflowingLogNormalPrior() {
      super("lognormal", Map.of("median", 1, "sigma", 40));
    }
  }

  @Nested
  class UniformPrior extends Case {
    UniformPrior() {
      super("uniform", Map.of("min", -1, "max", 4));
    }
  }

  @Nested
  class NarrowUniformPrior extends Case {
    NarrowUniformPrior() {
      super("uniform", Map.of("min", 1e6, "max", 1e6 + 1e-3));
    }
  }

  @Nested
  class LogUniformPrior extends Case {
    LogUniformPrior() {
      super("loguniform", Map.of("min", 1e-6, "max", 1e-2));
    }
  }

  @Nested
  class WideLogUniformPrior extends Case {
    WideLogUniformPrior() {
      super("loguniform", Map.of("min", 1e-200, "max", 1e200));
    }
  }

  @Nested
  class ExponentialPrior extends Case {
    ExponentialPrior() {
      super("exponential", Map.of("mean", 2));
    }
  }

  @Nested
  class WeibullPrior extends Case {
    WeibullPrior() {
      super("weibull", Map.of("shape", 0.3, "scale", 5));
    }
  }

  @Nested
  class GammaPrior extends Case {
    GammaPrior() {
      super("gamma", Map.of("shape", 2.5, "scale", 3));
    }
  }

  @Nested
  class VagueGammaPrior extends Case {
    VagueGammaPrior() {
      super("gamma", Map.of("shape", 0.01, "scale", 100));
    }
  }

  @Nested
  class BetaPrior extends Case {
    BetaPrior() {
      super("beta", Map.of("alpha", 2, "beta", 5, "min", 10, "max", 20));
    }
  }

  @Nested
  class UShapedBetaPrior extends Case {
    UShapedBetaPrior() {
      super("beta", Map.of("alpha", 0.2, "beta", 0.4));
    }
  }

  @Nested
  class TriangularPrior extends Case {
    TriangularPrior() {
      super("triangular", Map.of("min", 1, "mode", 2, "max", 6));
    }
  }

  @Nested
  class RightTrianglePrior extends Case {
    RightTrianglePrior() {
      super("triangular", Map.of("min", 0, "mode", 0, "max", 1));
    }
  }

  @Nested
  class StudentTPrior extends Case {
    StudentTPrior() {
      super("student-t", Map.of("df", 4, "location", 1, "scale", 2));
    }
  }

  @Nested
  class OverflowingStudentTPrior extends Case {
    OverflowingStudentTPrior() {
      super("student-t", Map.of("df", 0.5));
    }
  }

  @Nested
  class FixedPrior extends Case {
    FixedPrior() {
      super("fixed", Map.of("value", 7));
    }
  }

  @Nested
  class SignedEmpiricalPrior extends Case {
    SignedEmpiricalPrior() {
      super("empirical", Map.of("file", "samples.csv", "column", "signed"));
    }
  }

  @Nested
  class TiedEmpiricalPrior extends Case {
    TiedEmpiricalPrior() {
      super("empirical", Map.of("file", "samples.csv", "column", "Tied"));
    }
  }

  @Nested
  class HalfNormalPrior extends Case {
    HalfNormalPrior() {
      super("half-normal", Map.of("sd", 2));
    }
  }

  @Nested
  class CauchyPrior extends Case {
    CauchyPrior() {
      super("cauchy", Map.of("location", 1, "scale", 2.5));
    }
  }

  @Nested
  class LaplacePrior extends Case {
    LaplacePrior() {
      super("laplace", Map.of("location", -1, "scale", 3));
    }
  }

  @Nested
  class InverseGammaPrior extends Case {
    InverseGammaPrior() {
      super("inverse-gamma", Map.of("shape", 3, "scale", 2));
    }
  }

  @Nested
  class VagueInverseGammaPrior extends Case {
    VagueInverseGammaPrior() {
      super("inverse-gamma", Map.of("shape", 0.5, "scale", 0.001));
    }
  }

  @Nested
  class IntegerPrior extends Case {
    IntegerPrior() {
      super("integer", Map.of("min", -2, "max", 40));
    }
  }

  @Nested
  class CategoricalPrior extends Case {
    CategoricalPrior() {
      super("categorical", Map.of("values", List.of(4, 0.5, 2), "weights", List.of(1, 2, 3)));
    }
  }

  @Nested
  class LabelledPrior extends Case {
    LabelledPrior() {
      super("categorical", Map.of("values", List.of("sand", "clay")));
    }
  }
}
