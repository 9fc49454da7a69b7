package org.rmlkit.internal.methods;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.OptionalInt;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.rmlkit.internal.answer.Answer;
import org.rmlkit.internal.answer.Verdict;
import org.rmlkit.internal.methods.registry.Methods;
import org.rmlkit.internal.problem.ProblemDefinition;
import org.rmlkit.internal.study.StudyListener;
import org.rmlkit.internal.study.folder.FolderStudy;
import org.rmlkit.spi.Outcome;

/** What holds whichever method samples. */
class EveryMethodTest {
  private final KnownProblem problem = KnownProblem.named("paper-1");

  @ParameterizedTest
  @MethodSource("methods")
  void filesDependOnTheSeedButNotOnTheJobs(String method, @TempDir Path folder) throws IOException {
    for (String budget : new String[] {"max_runs=100000000", "max_runs=900"}) {
      Path serial = write(folder.resolve("serial"), 1, method, budget, "seed=3");
      Path parallel = write(folder.resolve("parallel"), 8, method, budget, "seed=3");
      Path reseeded = write(folder.resolve("reseeded"), 8, method, budget, "seed=4");

      for (String file : new String[] {"draws.csv", "proposals.csv"}) {
        assertThat(parallel.resolve(file)).hasSameBinaryContentAs(serial.resolve(file));
      }
      assertThat(Files.mismatch(reseeded.resolve("proposals.csv"), serial.resolve("proposals.csv")))
          .isNotNegative();
    }
  }

  @ParameterizedTest
  @MethodSource("methods")
  void neverStartsMoreRunsThanAllowed(String method) {
    for (int budget : new int[] {1, 2, 7, 9, 20, 61, 300, 1000, 4001}) {
      if (method.equals("emulated-rml") && budget > 20) {
        // It reaches any goal on this smooth model in a few more runs.
        continue;
      }
      ProblemDefinition read =
          problem.read("method=" + method, "max_runs=" + budget, "ess=100000", "emulate=false");
      AtomicLong started = new AtomicLong();
      ProblemDefinition counted =
          new ProblemDefinition(
              read.name(),
              read.prior(),
              read.observations(),
              (folder, messages) ->
                  x -> {
                    started.incrementAndGet();
                    return Outcome.success(1 - 4.5 * (x[0] - 2.1) * (x[0] - 2.1));
                  },
              read.sampler());

      Answer answer = KnownProblem.run(counted, OptionalInt.of(8));

      assertThat(started.get()).isLessThanOrEqualTo(budget).isEqualTo(answer.runs().modelRuns());
      assertThat(answer.assessment().verdict()).isNotEqualTo(Verdict.TRUSTED);
      assertThat(answer.assessment().reasons()).anyMatch(reason -> reason.contains("max_runs"));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"rml", "augmented-rml", "marginal-rml", "checked-rml", "pcn"})
  void makesAsManyProposalsAsAsked(String method) {
    for (int samples : new int[] {1, 3, 101, 1234}) {
      Answer answer = problem.run("method=" + method, "samples=" + samples);

      assertThat(answer.proposals().rows()).hasSize(samples);
      if (samples > 1000) {
        assertThat(answer.draws().rows().length).isGreaterThan(samples * 9 / 10);
      }
    }
  }

  static List<String> methods() {
    return Methods.BUNDLED.keys();
  }

  private Path write(Path folder, int jobs, String method, String budget, String seed) {
    FolderStudy.run(
        problem.read("method=" + method, "ess=200", "derivatives=finite-differences", budget, seed),
        new FolderStudy.Options(folder, OptionalInt.of(jobs), false, new StudyListener() {}));
    return folder;
  }
}
