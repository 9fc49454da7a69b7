package org.rmlkit.internal.cli;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.OptionalInt;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.rmlkit.internal.problem.ProblemDefinition;
import org.rmlkit.internal.results.content.Results;
import org.rmlkit.internal.study.DrawSource;
import org.rmlkit.internal.study.folder.FolderStudy;
import org.rmlkit.internal.study.folder.ResultFile;
import org.rmlkit.spi.InvalidInputException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code rmlkit predict}. */
@Command(
    name = "predict",
    sortOptions = false,
    description = {
      "Run a problem's model, such as another scenario, at a study's draws or at the priors'.",
      "Parameters are matched by name; one that the problem fixes keeps that value."
    })
final class PredictCommand implements Callable<Integer> {
  /** The draws of a thousand parameters then take 8 GB. */
  private static final int MOST_DRAWS = 1_000_000;

  @Option(names = "--from", paramLabel = "DIR", description = "The folder of a run.")
  @Nullable Path from;

  @Option(
      names = "--prior",
      description = "Draw from the priors. With --from: only what that study did not sample.")
  boolean prior;

  @Option(
      names = "--draws",
      paramLabel = "N",
      description = "How many draws. Default: 1000, or 200 for a model with a ledger.")
  @Nullable Integer drawCount;

  @Option(
      names = "--out",
      paramLabel = "DIR",
      description = "The folder for the results. Default: NAME.predict.out here, for NAME.yaml.")
  @Nullable Path out;

  @Mixin StudyRunner runner = new StudyRunner();
  @Mixin ProblemOptions problemOptions = new ProblemOptions();

  @Override
  public Integer call() {
    runner.check();
    if (from == null && !prior) {
      throw new InvalidInputException(
          "Say where the draws come from: --from with the folder of a run, or --prior.");
    }
    if (drawCount != null && (drawCount < 1 || drawCount > MOST_DRAWS)) {
      throw new InvalidInputException(
          "--draws is " + drawCount + ". Give 1 to " + MOST_DRAWS + ".");
    }
    ProblemDefinition problem = problemOptions.read();
    DrawSource source =
        from == null
            ? DrawSource.ofPriors(problem)
            : DrawSource.of(problem, new DrawSource.Study(from, FolderStudy.stored(from)), prior);
    Path folder = out == null ? StudyRunner.folderFor(problemOptions.file(), ".predict.out") : out;
    refuseCalibration(folder);
    OptionalInt wanted = drawCount == null ? OptionalInt.empty() : OptionalInt.of(drawCount);
    return runner.run(
        folder,
        "Predicting at draws of " + (from == null ? "the priors" : from) + ".",
        options -> FolderStudy.predict(problem, source, wanted, options));
  }

  private static void refuseCalibration(Path folder) {
    if (Files.exists(ResultFile.ANSWER.in(folder)) || FolderStudy.hasAnswerSoFar(folder)) {
      Results there = FolderStudy.stored(folder);
      if (there.drawCount() > 0 && !there.isPrediction()) {
        throw new InvalidInputException(
            folder + " holds a calibration, which this would replace. Name another with --out.");
      }
    }
  }
}
