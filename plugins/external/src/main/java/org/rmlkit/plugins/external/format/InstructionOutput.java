package org.rmlkit.plugins.external.format;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.rmlkit.plugins.external.call.RunFault;
import org.rmlkit.plugins.external.format.Instructions.Dialect;

/**
 * A file that PEST instructions read. Where the user has not chosen a dialect it is PEST's, with a
 * warning if PEST++ would read something else.
 */
public final class InstructionOutput implements OutputReader {
  private static final String REMEDY =
      " Its 'w' passes over commas, where PEST's stops at them. Add 'dialect: pest++' or 'dialect: pest' to this output to choose.";

  private final Instructions instructions;
  private final String file;
  private final String delimiters;
  private final Optional<Dialect> dialect;
  private final Consumer<String> warnings;
  private final AtomicBoolean warned = new AtomicBoolean();

  public InstructionOutput(
      Instructions instructions,
      String file,
      String delimiters,
      Optional<Dialect> dialect,
      Consumer<String> warnings) {
    this.instructions = instructions;
    this.file = file;
    this.delimiters = delimiters;
    this.dialect = dialect;
    this.warnings = warnings;
  }

  @Override
  public void read(Path folder, Sink sink) throws IOException, RunFault {
    Reading reading = new Reading(folder, dialect.orElse(Dialect.PEST));
    if (dialect.isEmpty() && reading.metComma && !warned.get()) {
      difference(reading, new Reading(folder, Dialect.PEST_PLUS_PLUS))
          .filter(difference -> !warned.getAndSet(true))
          .ifPresent(
              difference ->
                  warnings.accept(
                      "Warning: with "
                          + instructions.name()
                          + ", PEST++ would "
                          + difference
                          + "."
                          + REMEDY));
    }
    if (reading.fault != null) {
      throw reading.fault;
    }
    for (Map.Entry<Integer, Double> value : reading.values.entrySet()) {
      sink.at(value.getKey(), value.getValue());
    }
  }

  private Optional<String> difference(Reading ours, Reading theirs) {
    if (ours.fault != null || theirs.fault != null) {
      return theirs.fault == null
          ? Optional.of("read " + file + " without a fault")
          : Optional.of("fail to read " + file).filter(text -> ours.fault == null);
    }
    return ours.values.entrySet().stream()
        .filter(value -> !value.getValue().equals(theirs.values.get(value.getKey())))
        .findFirst()
        .map(
            value ->
                "read "
                    + theirs.values.get(value.getKey())
                    + " for "
                    + instructions.observationName(value.getKey())
                    + ", where rmlkit reads "
                    + value.getValue());
  }

  /** What one dialect makes of one run's file. */
  private final class Reading implements InstructionCursor.Remarks {
    private final Map<Integer, Double> values = new LinkedHashMap<>();
    private boolean metComma;
    private @Nullable RunFault fault;

    Reading(Path folder, Dialect chosen) throws IOException {
      try (InputStream input = Files.newInputStream(folder.resolve(file))) {
        instructions.follow(input, file, delimiters, chosen, values, this);
      } catch (RunFault mismatch) {
        fault = mismatch;
      }
    }

    @Override
    public void wMetComma() {
      metComma = true;
    }

    @Override
    public void doubt(String where) {
      if (dialect.isPresent() && !warned.getAndSet(true)) {
        warnings.accept("Warning: as in PEST++, the value read may not be the one meant. " + where);
      }
    }
  }
}
