package org.rmlkit.internal.check;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Queue;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Function;
import org.rmlkit.internal.problem.ModelInputs;
import org.rmlkit.internal.problem.ProblemDefinition;
import org.rmlkit.internal.problem.prior.Prior;
import org.rmlkit.internal.runs.Attempted;
import org.rmlkit.internal.runs.Request;
import org.rmlkit.internal.runs.execution.GuardedModel;
import org.rmlkit.internal.runs.execution.Workers;
import org.rmlkit.internal.target.Likelihood;
import org.rmlkit.internal.target.Point;
import org.rmlkit.internal.target.Precision;
import org.rmlkit.spi.Ability;
import org.rmlkit.spi.ForwardModel;
import org.rmlkit.spi.Outcome;

/**
 * A model opened for a few calls outside a study: no ledger, no budget and no retries. Its scratch
 * folder stays only if the model leaves something there, such as a failed run. Calls take the whole
 * of x, of which the model gets its inputs.
 */
public final class Trial implements AutoCloseable {
  /**
   * How a call ended, and how long it took.
   *
   * @param hung whether it was ended for outlasting {@link #giveUpAfter}
   */
  public record Result(Outcome outcome, double seconds, boolean hung) {
    public boolean succeeded() {
      return outcome instanceof Outcome.Success;
    }

    /** Returns what the call computed; nothing if it did not succeed. */
    public double[] values() {
      return outcome instanceof Outcome.Success success ? success.values() : new double[0];
    }

    /** Returns why there are no values; empty if there are. */
    public String reason() {
      return Attempted.reasonOf(outcome);
    }
  }

  private final ProblemDefinition problem;
  private final ForwardModel model;
  private final Path scratch;
  private final GuardedModel guarded;
  private final Workers workers;
  private final Queue<Double> runSeconds = new ConcurrentLinkedQueue<>();
  private volatile double patienceSeconds = Double.POSITIVE_INFINITY;
  private volatile boolean gaveUp;

  private Trial(ProblemDefinition problem, ForwardModel model, Path scratch, OptionalInt jobs) {
    this.problem = problem;
    this.model = model;
    this.scratch = scratch;
    guarded = new GuardedModel(model, problem.observations().names());
    int slots = Math.min(jobs.orElseGet(model::preferredConcurrency), model.maxConcurrency());
    workers = new Workers(Math.max(1, slots), model::cancel);
  }

  /** Opens a problem's model. */
  public static Trial open(ProblemDefinition problem, OptionalInt jobs, Consumer<String> messages) {
    String name = "rmlkit-" + UUID.randomUUID().toString().substring(0, 13);
    Path scratch = Path.of(System.getProperty("java.io.tmpdir"), name);
    ForwardModel model = problem.model().open(Optional.of(scratch), messages);
    if (model.abilities().contains(Ability.BATCHES)) {
      // Batches may go to other machines, which do not see this one's temporary folder.
      model.close();
      removeEmptyFolders(scratch.toFile());
      scratch = Path.of("." + name).toAbsolutePath();
      model = problem.model().open(Optional.of(scratch), messages);
    }
    return new Trial(problem, model, scratch, jobs);
  }

  /** Returns the model, for what it says of itself. */
  public ForwardModel model() {
    return model;
  }

  /** Returns x with the model's inputs as the model really receives them. */
  public double[] asReceived(double[] parameters) {
    int[] entries = problem.inputs().entries();
    double[] inputs = model.asReceived(problem.inputs().select(parameters).clone());
    double[] received = parameters.clone();
    for (int i = 0; i < entries.length; i++) {
      received[entries[i]] = inputs[i];
    }
    return received;
  }

  /** Returns how many calls may be in progress at once. */
  public int slots() {
    return workers.slots();
  }

  /** Makes one call. */
  public Result call(Request request) {
    return callAll(List.of(request)).get(0);
  }

  /** Makes calls side by side. */
  public List<Result> callAll(List<Request> requests) {
    Result[] results = new Result[requests.size()];
    workers.runTasks(results.length, i -> results[i] = workers.inSlot(() -> time(requests.get(i))));
    return Arrays.asList(results);
  }

  /** Runs the model at each x. */
  public List<Result> runAll(List<double[]> parameterSets) {
    return callAll(
        parameterSets.stream().map(each -> new Request(Request.Call.VALUES, each)).toList());
  }

  /** Measures the model's precision as a study would, near a z where its outputs are known. */
  public Precision measurePrecision(double[] position, double[] outputs) {
    Prior prior = problem.prior();
    Likelihood likelihood = Likelihood.of(problem);
    Function<List<double[]>, List<Point>> evaluation =
        positions -> {
          List<double[]> parameterSets = positions.stream().map(prior::toPhysical).toList();
          List<Point> points = new ArrayList<>();
          for (Result result : runAll(parameterSets)) {
            double[] at = positions.get(points.size());
            double[] parameters = parameterSets.get(points.size());
            points.add(
                result.succeeded()
                    ? likelihood.point(at, parameters, result.values())
                    : Point.failed(at, parameters));
          }
          return points;
        };
    Point origin = likelihood.point(position, prior.toPhysical(position), outputs);
    return Precision.measure(origin, evaluation, problem, likelihood, model::asReceived);
  }

  /** Returns how long each run for values took, whatever came of it. */
  public double[] runSeconds() {
    return runSeconds.stream().mapToDouble(Double::doubleValue).toArray();
  }

  /** Cancels the model, for good, as soon as a later run for values takes longer than this. */
  public void giveUpAfter(double seconds) {
    patienceSeconds = seconds;
  }

  /** Tells whether that has happened. */
  public boolean hasGivenUp() {
    return gaveUp;
  }

  private Result time(Request request) {
    boolean isRun = request.call() == Request.Call.VALUES;
    CompletableFuture<Boolean> overdue = new CompletableFuture<>();
    if (isRun && Double.isFinite(patienceSeconds)) {
      cancelWhen(overdue);
    }
    long start = System.nanoTime();
    Outcome outcome = callWithInputs(request);
    double seconds = (System.nanoTime() - start) / 1e9;
    if (isRun) {
      runSeconds.add(seconds);
    }
    boolean late = !overdue.complete(false) && !(outcome instanceof Outcome.Success);
    return new Result(outcome, seconds, late);
  }

  /** Gives the model its part of x, and returns derivatives with respect to all of x. */
  private Outcome callWithInputs(Request request) {
    ModelInputs inputs = problem.inputs();
    boolean hasDirection = request.call() == Request.Call.TANGENT;
    Outcome outcome =
        guarded.call(
            new Request(
                request.call(),
                inputs.select(request.parameters()),
                hasDirection ? inputs.select(request.vector()) : request.vector()));
    if (!(outcome instanceof Outcome.Success success)) {
      return outcome;
    }
    return Outcome.success(
        switch (request.call()) {
          case VALUES, TANGENT -> success.values();
          case ADJOINT -> inputs.spread(success.values());
          case JACOBIAN ->
              inputs.spreadColumns(success.values(), problem.observations().names().size());
          case SECOND_DERIVATIVES -> inputs.spreadSquare(success.values());
        });
  }

  @SuppressWarnings("FutureReturnValueIgnored") // The call's outcome shows the effect.
  private void cancelWhen(CompletableFuture<Boolean> overdue) {
    overdue
        .completeOnTimeout(true, (long) (1000 * patienceSeconds), TimeUnit.MILLISECONDS)
        .thenAccept(
            late -> {
              if (late) {
                gaveUp = true;
                model.cancel();
              }
            });
  }

  @Override
  public void close() {
    workers.close();
    guarded.close();
    model.close();
    removeEmptyFolders(scratch.toFile());
  }

  private static boolean removeEmptyFolders(File folder) {
    File[] children = Files.isSymbolicLink(folder.toPath()) ? null : folder.listFiles();
    return children != null
        && Arrays.stream(children).allMatch(Trial::removeEmptyFolders)
        && folder.delete();
  }
}
