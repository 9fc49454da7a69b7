package org.rmlkit.internal.reading;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.rmlkit.internal.table.TableOptions;
import org.rmlkit.internal.table.TableReader;
import org.rmlkit.spi.ModelContext;
import org.rmlkit.spi.Parameter;
import org.rmlkit.spi.Table;

/**
 * What one opening of a model sees of its problem.
 *
 * @param dayFirst the order of day and month in a table whose dates do not show it
 * @param onRead hears of each file that the model reads
 */
record ProblemContext(
    List<Parameter> parameters,
    List<String> observationNames,
    Table covariates,
    Path baseFolder,
    List<Path> dataFiles,
    Optional<Path> stateFolder,
    Optional<Boolean> dayFirst,
    Consumer<String> messages,
    UnaryOperator<Path> onRead)
    implements ModelContext {

  @Override
  public void inform(String message) {
    messages.accept(message);
  }

  @Override
  public Table readTable(Path file) {
    return TableReader.read(
        onRead.apply(baseFolder.resolve(file)), TableOptions.following(dayFirst));
  }

  @Override
  public double[][] readMatrix(Path file) {
    return TableReader.readMatrix(onRead.apply(baseFolder.resolve(file)));
  }
}
