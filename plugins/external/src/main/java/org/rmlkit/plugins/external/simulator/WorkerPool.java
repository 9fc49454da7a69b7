package org.rmlkit.plugins.external.simulator;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import org.rmlkit.plugins.external.call.CallsInProgress;
import org.rmlkit.plugins.external.call.Launcher;
import org.rmlkit.plugins.external.call.ModelRequest;
import org.rmlkit.plugins.external.call.RunFault;
import org.rmlkit.plugins.external.format.JsonAnswer;
import org.rmlkit.plugins.external.format.NameIndex;
import org.rmlkit.plugins.external.format.SimulatorJson;
import org.rmlkit.plugins.external.process.Command;
import org.rmlkit.plugins.external.process.ProcessSupervisor;
import org.rmlkit.plugins.external.workspace.Workspace;
import org.rmlkit.spi.ModelContext;
import org.rmlkit.spi.Outcome;

/** The protocol {@code worker}: programs that stay alive, one for each call in progress. */
public final class WorkerPool implements Launcher, Rereader {
  private static final String REQUEST_FILE = "rmlkit-request.json";

  private static final String ANSWER = "the worker's answer";

  private final ModelContext context;
  private final Simulator simulator;
  private final Workspace workspace;
  private final NameIndex observations;
  private final ProcessSupervisor processes;
  private final CallsInProgress calls = new CallsInProgress();
  private final Deque<Worker> idle = new ConcurrentLinkedDeque<>();
  private final AtomicLong ids = new AtomicLong();
  private final AtomicBoolean remindedToFlush = new AtomicBoolean();

  /** Requests that a worker died on. Its past may be to blame, so a retry gets a new worker. */
  private final Set<String> suspects = ConcurrentHashMap.newKeySet();

  public WorkerPool(ModelContext context, Simulator simulator, Workspace workspace) {
    this.context = context;
    this.simulator = simulator;
    this.workspace = workspace;
    processes = simulator.newSupervisor();
    observations = new NameIndex(context.observationNames());
  }

  @Override
  public Outcome call(ModelRequest request) {
    return calls.make(() -> ask(request));
  }

  @Override
  public void cancel() {
    calls.cancel();
  }

  @Override
  public void close() {
    calls.cancelAndWait();
    idle.forEach(worker -> ProcessSupervisor.closeInput(worker.process()));
    long deadline = System.nanoTime() + TimeUnit.SECONDS.toNanos(1);
    for (Worker worker = idle.poll(); worker != null; worker = idle.poll()) {
      ProcessSupervisor.awaitExit(worker.process(), System.nanoTime() < deadline ? 1 : 0);
    }
    processes.close();
    workspace.close();
  }

  /** A worker may answer by name or in order, so both make the key. */
  @Override
  public List<String> rowKeys() {
    return IntStream.range(0, observations.size())
        .mapToObj(row -> observations.get(row) + " " + row + "/" + observations.size())
        .toList();
  }

  @Override
  public Optional<double[]> reread(String fingerprint, double[] parameters) {
    for (Map<String, byte[]> kept : simulator.keptOutputs().find(fingerprint, parameters)) {
      try {
        String text = new String(kept.getOrDefault(ANSWER, new byte[0]), UTF_8);
        return Optional.of(
            JsonAnswer.parse(ANSWER, text)
                .result(new ModelRequest(ModelRequest.Want.VALUES, parameters), observations));
      } catch (RunFault lacksARow) {
        // A later run at this x may have it.
      }
    }
    return Optional.empty();
  }

  private Outcome ask(ModelRequest request) {
    Worker worker;
    try {
      worker = take(request);
    } catch (RunFault fault) {
      return fault.outcome();
    }
    long id = ids.incrementAndGet();
    String line = line(id, request);
    JsonAnswer answer;
    try {
      answer = worker.exchange(id, line, this::remindToFlush);
    } catch (RunFault fault) {
      boolean retired = worker.hasRetired();
      processes.end(worker.process());
      if (retired) {
        Workspace.delete(worker.folder());
        return ask(request);
      }
      suspects.add(request.identity());
      return conclude(fault, request, line, worker.folder());
    }
    try {
      double[] values = answer.result(request, observations);
      simulator.noteSuccess();
      if (request.want() == ModelRequest.Want.VALUES) {
        simulator
            .keptOutputs()
            .keep(
                simulator.fingerprint(),
                request.parameters(),
                Map.of(ANSWER, answer.text().getBytes(UTF_8)));
      }
      return Outcome.success(values);
    } catch (RunFault fault) {
      return fault.outcome();
    } finally {
      idle.push(worker);
    }
  }

  private Worker take(ModelRequest request) throws RunFault {
    boolean needsNew = !suspects.isEmpty() && suspects.remove(request.identity());
    for (Worker worker = idle.poll(); worker != null; worker = idle.poll()) {
      if (worker.process().isAlive() && !needsNew) {
        return worker;
      }
      processes.end(worker.process());
      Workspace.delete(worker.folder());
      if (needsNew) {
        break;
      }
    }
    Path folder;
    try {
      folder = workspace.newFolder();
      simulator.furnish(folder);
    } catch (IOException cause) {
      throw RunFault.unwritable(cause);
    }
    Command command = simulator.commands().get(0);
    try {
      Process process =
          processes.startSimulator(
              processes.builder(command.words(), folder, "", simulator.variables()));
      return new Worker(process, folder, simulator, calls);
    } catch (IOException cause) {
      throw simulator.notStarted(command, cause);
    }
  }

  private String line(long id, ModelRequest request) {
    return SimulatorJson.line(
        json -> {
          json.writeNumberField("id", id);
          json.writeArrayFieldStart("want");
          for (String word : request.want().words()) {
            json.writeString(word);
          }
          json.writeEndArray();
          json.writeObjectFieldStart("parameters");
          SimulatorJson.writeParameters(json, context.parameters(), request.parameters());
          json.writeEndObject();
          if (request.vector().length > 0) {
            json.writeFieldName(
                request.want() == ModelRequest.Want.ADJOINT ? "weights" : "direction");
            json.writeArray(request.vector(), 0, request.vector().length);
          }
        });
  }

  private Outcome conclude(RunFault fault, ModelRequest request, String line, Path folder) {
    try {
      Files.writeString(folder.resolve(REQUEST_FILE), line);
    } catch (IOException ignored) {
      // The fault is reported all the same.
    }
    String script = simulator.script(simulator.variables(), List.of(), REQUEST_FILE);
    return simulator.conclude(fault, request, folder, script, workspace);
  }

  private void remindToFlush() {
    if (!remindedToFlush.getAndSet(true)) {
      context.inform(
          "A worker has not given its first answer yet. If it should have, check that it ends each"
              + " answer with a newline and flushes its output.");
    }
  }
}
