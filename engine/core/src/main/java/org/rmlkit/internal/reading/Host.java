package org.rmlkit.internal.reading;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Supplier;
import org.rmlkit.internal.document.Limits;
import org.rmlkit.internal.document.Node;
import org.rmlkit.internal.plugin.PluginFault;
import org.rmlkit.internal.plugin.PluginRegistry;
import org.rmlkit.internal.plugin.PluginSource;
import org.rmlkit.internal.plugin.Provided;
import org.rmlkit.internal.table.Measurements;
import org.rmlkit.internal.table.TableReader;
import org.rmlkit.internal.table.TextFiles;
import org.rmlkit.spi.HostContext;
import org.rmlkit.spi.InvalidInputException;
import org.rmlkit.spi.Table;

/** Serves the plugins while one problem is read, and notes which plugins and files it uses. */
public final class Host implements HostContext {
  private final PluginRegistry registry;
  private final Set<PluginSource> plugins = new LinkedHashSet<>();
  private final Set<Path> files = new LinkedHashSet<>();
  private long denseCells;

  Host(PluginRegistry registry) {
    this.registry = registry;
  }

  public PluginRegistry registry() {
    return registry;
  }

  List<PluginSource> pluginsUsed() {
    return List.copyOf(plugins);
  }

  List<Path> filesRead() {
    return List.copyOf(files);
  }

  @Override
  public Table readTable(Path file) {
    return new Measurements(TableReader.read(noted(file)));
  }

  @Override
  public double[][] readMatrix(Path file) {
    return TableReader.readMatrix(noted(file));
  }

  /** Returns the file that a value names, or refuses at that value's line if it is missing. */
  public Path existing(Node value) {
    Path file = value.asPath();
    if (!Files.exists(file)) {
      throw value.invalid(
          "There is no file "
              + TextFiles.shown(file)
              + ". "
              + TextFiles.remedy(file)
              + " A path starts from the problem file's folder.");
    }
    return noted(file);
  }

  /** Counts a correlation or covariance matrix against the limit for all of them. */
  boolean admitsDenseCells(int count) {
    denseCells += count;
    return denseCells <= Limits.DENSE_CELLS;
  }

  Path noted(Path file) {
    files.add(file);
    return file;
  }

  /** Calls a factory, and names its JAR if it breaks. */
  public <T> T create(Provided<?> type, Node settings, Supplier<T> creation) {
    plugins.add(type.source());
    return guarded(type, settings, creation);
  }

  public static <T> T guarded(Provided<?> type, Node settings, Supplier<T> creation) {
    try {
      return Objects.requireNonNull(type.call(creation), "create() returned null");
    } catch (InvalidInputException | OutOfMemoryError e) {
      throw e;
    } catch (Throwable e) {
      throw new InvalidInputException(
          settings.place()
              + ": The type '"
              + type.type()
              + "' could not be set up. "
              + PluginFault.thrown(type.source().location(), e).message(),
          e);
    }
  }
}
