package org.rmlkit.plugins.external.slurm;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rmlkit.plugins.external.call.Hash;
import org.rmlkit.plugins.external.call.Launcher;
import org.rmlkit.plugins.external.call.ModelRequest;
import org.rmlkit.plugins.external.call.RunFault;
import org.rmlkit.plugins.external.process.Environment;
import org.rmlkit.plugins.external.simulator.RunSteps;
import org.rmlkit.plugins.external.workspace.Workspace;
import org.rmlkit.spi.InvalidInputException;
import org.rmlkit.spi.ModelContext;
import org.rmlkit.spi.Outcome;
import org.rmlkit.spi.Settings;

/**
 * Runs the commands as tasks of Slurm job arrays. One thread gathers the requests, submits them,
 * watches their folders, and now and then asks the controller about all of them at once.
 */
public final class SlurmLauncher implements Launcher {
  /** Requests that follow each other this closely go into one array. */
  private static final long GATHER_MILLIS = 100;

  /** While runs are under way, a trickle of new ones waits this long to share an array. */
  private static final double SUBMIT_GAP_SECONDS = 1;

  private record Order(ModelRequest request, CompletableFuture<Outcome> outcome) {}

  private final RunSteps runs;
  private final SlurmSettings settings;
  private final SlurmCommands slurm;
  private final ModelContext context;
  private final BlockingQueue<Order> orders = new LinkedBlockingQueue<>();
  private final long origin = System.nanoTime();
  private volatile boolean cancelled;
  private @Nullable Thread thread;

  // The rest belongs to that thread.
  private final List<SlurmRun> active = new ArrayList<>();
  private final List<SlurmFolder> leftOver = new ArrayList<>();
  private final List<SlurmFolder> collected = new ArrayList<>();
  private final QueueNews news;
  private final ArraySubmitter submitter;
  private double lastSubmission = Double.NEGATIVE_INFINITY;
  private double lastOrder;

  private double nextQuery;

  public SlurmLauncher(
      RunSteps runs, Settings launcher, Environment environment, ModelContext context) {
    this.runs = runs;
    this.context = context;
    settings = new SlurmSettings(launcher);
    slurm = new SlurmCommands(settings, environment);
    news = new QueueNews(context::inform);
    submitter = new ArraySubmitter(slurm, settings, news, runs.simulator().timeout());
  }

  @Override
  public Outcome call(ModelRequest request) {
    try {
      return submit(request).get();
    } catch (InterruptedException interrupted) {
      Thread.currentThread().interrupt();
      return RunFault.cancelled().outcome();
    } catch (ExecutionException failed) {
      throw failed.getCause() instanceof RuntimeException cause
          ? cause
          : new IllegalStateException(failed);
    }
  }

  @Override
  public synchronized CompletableFuture<Outcome> submit(ModelRequest request) {
    if (cancelled) {
      return CompletableFuture.completedFuture(RunFault.cancelled().outcome());
    }
    Order order = new Order(request, new CompletableFuture<>());
    orders.add(order);
    if (thread == null) {
      thread = new Thread(this::serve, "rmlkit-slurm");
      thread.setDaemon(true);
      thread.start();
    }
    return order.outcome();
  }

  @Override
  public synchronized void cancel() {
    cancelled = true;
  }

  @Override
  public void close() {
    Thread serving;
    synchronized (this) {
      serving = thread;
    }
    boolean interrupted = false;
    while (serving != null && serving.isAlive()) {
      try {
        serving.join();
      } catch (InterruptedException again) {
        // Jobs must be cancelled after Ctrl-C most of all.
        interrupted = true;
      }
    }
    slurm.close();
    runs.workspace().close();
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }

  private void serve() {
    Path home = null;
    Consumer<CompletableFuture<Outcome>> refusal =
        outcome -> outcome.complete(RunFault.cancelled().outcome());
    try {
      home = Files.createDirectories(runs.workspace().root().resolve("slurm"));
      leftOver.addAll(SlurmFolder.findIn(home));
      while (!cancelled) {
        step(home);
      }
    } catch (IOException cause) {
      refusal =
          outcome ->
              outcome.completeExceptionally(
                  new InvalidInputException(
                      "Cannot make a folder for the runs: " + cause + ". Choose another --out.",
                      cause));
    } catch (InterruptedException | RuntimeException | Error cause) {
      refusal = outcome -> outcome.completeExceptionally(cause);
    }
    cancel();
    Stream.concat(active.stream().map(run -> run.outcome), orders.stream().map(Order::outcome))
        .forEach(refusal);
    if (home != null) {
      cleanUp(home);
    }
  }

  private void step(Path home) throws InterruptedException {
    for (Order order = orders.poll(GATHER_MILLIS, TimeUnit.MILLISECONDS);
        order != null;
        order = cancelled ? null : orders.poll()) {
      try {
        accept(home, order);
      } catch (RuntimeException cause) {
        order.outcome().completeExceptionally(cause);
        throw cause;
      }
      lastOrder = now();
    }
    submitWaiting(home);
    query(home);
    // By now the host has recorded them.
    collected.forEach(folder -> Workspace.delete(folder.path()));
    collected.clear();
    for (SlurmRun run : List.copyOf(active)) {
      try {
        run.look(settings, now())
            .ifPresent(
                values -> {
                  collected.add(run.folder);
                  finish(run, Outcome.success(values));
                });
      } catch (RunFault fault) {
        finish(run, runs.conclude(fault, run.request, run.folder.path()));
      }
    }
  }

  /** Takes up the run that a killed study left for this request, or else prepares a new one. */
  private void accept(Path home, Order order) {
    // A job reports on the outputs that it was told of.
    String key =
        modelKey()
            + new Hash()
                .add(order.request().identity())
                .add(runs.protocol().outputFiles(order.request().want()))
                .finish(SlurmFolder.REQUEST_DIGITS);
    for (SlurmFolder folder : leftOver) {
      Optional<SlurmCommands.Task> task =
          folder.name().startsWith(key) ? folder.task() : Optional.empty();
      if (task.isPresent()) {
        SlurmRun run = new SlurmRun(runs, order.request(), order.outcome(), folder);
        run.submitted(task.get(), false, now());
        active.add(run);
        leftOver.remove(folder);
        submitter.noteJob();
        news.sayOnce("Collecting the Slurm jobs that the interrupted study had submitted.");
        return;
      }
    }
    try {
      SlurmFolder folder = SlurmFolder.create(home, key);
      try {
        runs.prepare(folder.path(), order.request());
        Files.writeString(
            folder.path().resolve(runs.simulator().platform().scriptName()),
            runs.script(order.request()));
        active.add(new SlurmRun(runs, order.request(), order.outcome(), folder));
      } catch (RunFault fault) {
        order.outcome().complete(runs.conclude(fault, order.request(), folder.path()));
      }
    } catch (IOException cause) {
      order.outcome().complete(RunFault.unwritable(cause).outcome());
    }
  }

  private void submitWaiting(Path home) {
    List<SlurmRun> waiting = active.stream().filter(run -> run.task() == null).toList();
    boolean gathered =
        waiting.size() == active.size()
            ? now() - lastOrder >= GATHER_MILLIS / 1e3
            : now() - lastSubmission >= SUBMIT_GAP_SECONDS;
    while (gathered && !waiting.isEmpty() && !cancelled) {
      List<SlurmRun> array =
          waiting.subList(0, Math.min(waiting.size(), submitter.room(home, now())));
      if (array.isEmpty()) {
        return;
      }
      boolean alone = waiting.size() == active.size();
      try {
        submitter.submit(home, array, alone, this::now);
      } catch (IOException cause) {
        array.forEach(
            run ->
                finish(
                    run,
                    runs.conclude(RunFault.unwritable(cause), run.request, run.folder.path())));
      }
      lastSubmission = now();
      if (alone) {
        nextQuery = now() + settings.pollSeconds;
      }
      waiting = active.stream().filter(run -> run.task() == null).toList();
    }
  }

  private void query(Path home) {
    List<SlurmRun> submitted = active.stream().filter(run -> run.task() != null).toList();
    if (now() < nextQuery || submitted.isEmpty() || cancelled) {
      return;
    }
    Optional<Map<SlurmCommands.Task, SlurmCommands.Status>> tasks =
        slurm.query(home, arrays(submitted.stream().map(SlurmRun::task)));
    if (tasks.isEmpty()) {
      news.noteSilence(slurm.complaint());
    } else {
      List<SlurmCommands.Status> known =
          submitted.stream()
              .map(run -> tasks.get().get(run.task()))
              .filter(Objects::nonNull)
              .toList();
      if (!known.isEmpty()) {
        submitter.noteJob();
        news.noteQueue(known);
      }
      submitted.forEach(run -> run.update(tasks.get(), now()));
    }
    nextQuery = now() + settings.pollSeconds;
  }

  private void finish(SlurmRun run, Outcome outcome) {
    active.remove(run);
    run.outcome.complete(outcome);
  }

  /**
   * Cancels our unfinished jobs. Runs of this model that have succeeded stay for the next study.
   */
  private void cleanUp(Path home) {
    active.forEach(run -> leftOver.add(run.folder));
    List<SlurmFolder> unwanted =
        leftOver.stream()
            .filter(
                folder ->
                    !folder.name().startsWith(modelKey())
                        || folder.exit().filter(exit -> exit.status() == 0).isEmpty())
            .toList();
    collected.forEach(folder -> Workspace.delete(folder.path()));
    Set<String> arrays = arrays(unwanted.stream().flatMap(folder -> folder.task().stream()));
    if (arrays.stream().allMatch(array -> slurm.cancel(home, array))) {
      unwanted.forEach(folder -> Workspace.delete(folder.path()));
      Workspace.deleteIfEmpty(home);
    } else {
      context.inform(
          "Slurm did not confirm that our jobs are cancelled ("
              + slurm.complaint()
              + "). The same command will collect them; to"
              + " cancel them, run scancel --name for each of "
              + String.join(", ", arrays)
              + ".");
    }
  }

  private static Set<String> arrays(Stream<SlurmCommands.Task> tasks) {
    return tasks.map(SlurmCommands.Task::array).collect(Collectors.toCollection(TreeSet::new));
  }

  private String modelKey() {
    return runs.simulator().fingerprint().substring(0, SlurmFolder.MODEL_DIGITS);
  }

  private double now() {
    return (System.nanoTime() - origin) / 1e9;
  }
}
