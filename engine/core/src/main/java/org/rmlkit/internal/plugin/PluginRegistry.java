package org.rmlkit.internal.plugin;

import static org.rmlkit.internal.table.Wording.quote;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.rmlkit.internal.table.TextFiles;
import org.rmlkit.internal.table.Wording;
import org.rmlkit.spi.ErrorModelFactory;
import org.rmlkit.spi.Factory;
import org.rmlkit.spi.InvalidInputException;
import org.rmlkit.spi.ModelFactory;
import org.rmlkit.spi.Plugin;
import org.rmlkit.spi.Settings;
import org.rmlkit.spi.TransformFactory;

/**
 * The types of model, prior and errors that the plugins offer. A broken plugin becomes a {@link
 * PluginFault}, and stops only a problem that needs it.
 */
public final class PluginRegistry {
  /** The system property that names an installed copy's folder of plugins. */
  private static final String INSTALLED_FOLDER = "rmlkit.plugins";

  private final List<Provided<ModelFactory>> models = new ArrayList<>();
  private final List<Provided<TransformFactory>> transforms = new ArrayList<>();
  private final List<Provided<ErrorModelFactory>> errorModels = new ArrayList<>();
  private final Set<PluginFault> faults = new LinkedHashSet<>();
  private final List<String> loaded = new ArrayList<>();

  private PluginRegistry() {}

  /** Loads the plugins on the class path and in the given JARs and folders. */
  public static PluginRegistry load(List<Path> jarsOrFolders) {
    return load(jarsOrFolders, List.of());
  }

  private static PluginRegistry load(List<Path> named, List<Path> usualFolders) {
    PluginRegistry registry = new PluginRegistry();
    PluginFinder finder = new PluginFinder(registry.faults::add);
    registry.loadFrom(hostLoader());
    for (Path path : named) {
      if (!Files.exists(path)) {
        throw new InvalidInputException(
            path + ": There is no such plugin JAR or folder. " + TextFiles.remedy(path));
      }
    }
    finder
        .amongJars(named.stream().filter(path -> !Files.isDirectory(path)).toList())
        .forEach(registry::loadApart);
    for (Path folder : named.stream().filter(Files::isDirectory).toList()) {
      List<PluginFinder.Found> found = finder.inFolder(folder);
      found.forEach(registry::loadApart);
      if (found.isEmpty()) {
        registry.faults.add(
            new PluginFault(
                folder.toString(),
                "The folder holds no plugin JAR. Build it first; 'mvn package' puts it in target.",
                false));
      }
    }
    usualFolders.stream()
        .filter(Files::isDirectory)
        .flatMap(folder -> finder.inFolder(folder).stream())
        .forEach(registry::loadApart);
    return registry;
  }

  /** Also looks in {@code plugins} in the problem's folder, and in the installed copy's folder. */
  public static PluginRegistry forProblemIn(Path problemFolder, List<Path> jarsOrFolders) {
    List<Path> usual = new ArrayList<>(List.of(problemFolder.resolve("plugins")));
    String installed = System.getProperty(INSTALLED_FOLDER, "");
    if (!installed.isEmpty()) {
      usual.add(Path.of(installed));
    }
    return load(jarsOrFolders, usual);
  }

  /** Returns a registry that also has a plugin made in code. */
  public PluginRegistry with(Plugin plugin) {
    PluginRegistry registry = new PluginRegistry();
    registry.models.addAll(models);
    registry.transforms.addAll(transforms);
    registry.errorModels.addAll(errorModels);
    registry.faults.addAll(faults);
    registry.add(plugin);
    return registry;
  }

  /** Returns the model types, in alphabetical order. */
  public List<Provided<ModelFactory>> models() {
    return models.stream().sorted(Comparator.comparing(Provided::type)).toList();
  }

  /** Returns the prior types, in alphabetical order. */
  public List<Provided<TransformFactory>> transforms() {
    return transforms.stream().sorted(Comparator.comparing(Provided::type)).toList();
  }

  /** Returns the types of errors, in alphabetical order. */
  public List<Provided<ErrorModelFactory>> errorModels() {
    return errorModels.stream().sorted(Comparator.comparing(Provided::type)).toList();
  }

  /** Returns what could not be loaded. */
  public List<PluginFault> faults() {
    return List.copyOf(faults);
  }

  /** Returns a message for each type that more than one plugin claims. */
  public List<String> clashes() {
    Set<String> messages = new LinkedHashSet<>();
    addClashes(models, "model", messages);
    addClashes(transforms, "prior", messages);
    addClashes(errorModels, "error", messages);
    return List.copyOf(messages);
  }

  /** Finds the model type that a problem names. */
  public Provided<ModelFactory> model(Settings type) {
    return find(models, type, "model");
  }

  /** Finds the prior type that a problem names. */
  public Provided<TransformFactory> transform(Settings type) {
    return find(transforms, type, "prior");
  }

  /** Finds the type of errors that a problem names. */
  public Provided<ErrorModelFactory> errorModel(Settings type) {
    return find(errorModels, type, "error");
  }

  private <F extends Factory> Provided<F> find(List<Provided<F>> all, Settings type, String kind) {
    String name = type.asText();
    List<Provided<F>> claims = claims(all, name);
    if (claims.size() > 1) {
      throw type.invalid(clash(claims, kind));
    }
    if (claims.isEmpty()) {
      throw type.invalid(
          "The "
              + kind
              + " type "
              + quote(name)
              + " is unknown. "
              + Wording.choose(name, all.stream().map(Provided::type).sorted().distinct().toList())
              + (faults.isEmpty()
                  ? " For a type of your own, give its JAR with --plugins."
                  : " It may be in one of these, which were not loaded as plugins:")
              + faults.stream()
                  .map(fault -> "\n  " + fault.message())
                  .collect(Collectors.joining()));
    }
    return claims.get(0);
  }

  private static <F extends Factory> List<Provided<F>> claims(List<Provided<F>> all, String name) {
    return all.stream().filter(provided -> provided.type().equalsIgnoreCase(name)).toList();
  }

  private static <F extends Factory> void addClashes(
      List<Provided<F>> all, String kind, Set<String> messages) {
    all.stream()
        .map(provided -> claims(all, provided.type()))
        .filter(claims -> claims.size() > 1)
        .forEach(claims -> messages.add(clash(claims, kind)));
  }

  private static String clash(List<? extends Provided<?>> claims, String kind) {
    return "The "
        + kind
        + " type "
        + quote(claims.get(0).type())
        + " is claimed by both "
        + claims.stream()
            .map(claim -> claim.source().location())
            .collect(Collectors.joining(" and "))
        + ". Remove one of them, or rename its type.";
  }

  /** Prefers the application's loader, which in a container sees more than rmlkit's own. */
  private static ClassLoader hostLoader() {
    ClassLoader context = Thread.currentThread().getContextClassLoader();
    try {
      if (context != null
          && !(context instanceof PluginClassLoader)
          && context.loadClass(PluginRegistry.class.getName()) == PluginRegistry.class) {
        return context;
      }
    } catch (ClassNotFoundException e) {
      // It belongs to something else than this application.
    }
    return PluginRegistry.class.getClassLoader();
  }

  private void loadApart(PluginFinder.Found found) {
    if (isNew(found.location().toString())) {
      List<Path> classPath = new ArrayList<>(List.of(found.location().toAbsolutePath()));
      classPath.addAll(found.libraries());
      loadFrom(new PluginClassLoader(classPath));
    }
  }

  private void loadFrom(ClassLoader loader) {
    Set<String> locations = new LinkedHashSet<>();
    Provided.withLoader(
        loader,
        () -> {
          // A manifest's Class-Path may lead to a plugin that is loaded already.
          Providers.load(loader, this::isNew, plugin -> locations.add(add(plugin)), faults::add);
          return loaded.addAll(locations);
        });
  }

  /** Tells whether neither this JAR nor a copy of it has been loaded. */
  private boolean isNew(String location) {
    return loaded.stream().noneMatch(other -> isSame(location, other));
  }

  private static boolean isSame(String location, String other) {
    try {
      Path first = Path.of(location);
      Path second = Path.of(other);
      return Files.isSameFile(first, second)
          || (Files.isRegularFile(first)
              && Files.size(first) == Files.size(second)
              && Files.mismatch(first, second) < 0);
    } catch (IOException | InvalidPathException e) {
      return false;
    }
  }

  /** Adds a plugin's factories and returns its location. */
  private String add(Plugin plugin) {
    Class<?> type = plugin.getClass();
    PluginSource source =
        new PluginSource(
            type.getName(),
            Objects.requireNonNullElse(type.getPackage().getImplementationVersion(), ""),
            Providers.locationOf(type),
            type.getClassLoader() instanceof PluginClassLoader);
    attempt(
        source,
        () -> {
          int required = plugin.requiredSpiVersion();
          if (required > Plugin.SPI_VERSION) {
            faults.add(
                new PluginFault(
                    source.location(),
                    "It was built for the newer SPI version "
                        + required
                        + ", and this rmlkit has "
                        + Plugin.SPI_VERSION
                        + ". Install a newer rmlkit.",
                    false));
          } else {
            addFactories(plugin::models, models, source);
            addFactories(plugin::transforms, transforms, source);
            addFactories(plugin::errorModels, errorModels, source);
          }
        });
    return source.location();
  }

  private <F extends Factory> void addFactories(
      Supplier<List<F>> offered, List<Provided<F>> all, PluginSource source) {
    for (F factory : Objects.requireNonNull(offered.get(), "a list of factories is null")) {
      attempt(
          source,
          () ->
              all.add(
                  new Provided<>(
                      factory,
                      Objects.requireNonNull(factory.type(), "type() is null"),
                      Objects.requireNonNull(factory.description(), "description() is null"),
                      List.copyOf(factory.settings()),
                      source)));
    }
  }

  private void attempt(PluginSource source, Runnable pluginCode) {
    try {
      pluginCode.run();
    } catch (OutOfMemoryError e) {
      throw e;
    } catch (Throwable thrown) {
      faults.add(PluginFault.thrown(source.location(), thrown));
    }
  }
}
