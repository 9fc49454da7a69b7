package org.rmlkit.internal.pest;

import static org.rmlkit.internal.table.Wording.quote;

import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.rmlkit.internal.table.TextFiles;
import org.rmlkit.spi.InvalidInputException;

/** The sections and options of a control file. What no reader asks for is reported at the end. */
final class ControlFile {
  private static final Pattern PLUS_PLUS = Pattern.compile("[\\s+]*+(\\w++)\\s*+\\(([^)]*+)\\)");
  private static final Set<String> SOLVER_SECTIONS =
      Set.of(
          "parameter groups",
          "parameter groups external",
          "singular value decomposition",
          "lsqr",
          "svd assist",
          "automatic user intervention",
          "sensitivity reuse",
          "derivatives command line");

  /** A {@code ++name(value)} option, or a line of {@code * control data keyword}. */
  record Option(Line line, String name, String value) {
    double positive() {
      double number = line.number(value, name);
      if (number <= 0) {
        throw line.invalid(name + " is " + value + ". Give a value above zero.");
      }
      return number;
    }

    List<String> items() {
      return List.of(value.split("[,\\s]+", -1));
    }

    boolean isFalse() {
      return value.matches("(?i)f|false|[-+]?0+");
    }
  }

  private final Path path;
  private final Map<String, List<Line>> sections = new LinkedHashMap<>();
  private final Map<String, Option> options = new LinkedHashMap<>();
  private final Set<String> sectionsUsed = new HashSet<>();
  private final Set<String> optionsUsed = new HashSet<>();
  private final Set<Path> filesUsed = new HashSet<>();

  ControlFile(Path path) {
    this.path = path;
    List<Line> lines = Line.readAll(path);
    if (lines.isEmpty() || !lines.get(0).words().get(0).equalsIgnoreCase("pcf")) {
      throw (lines.isEmpty() ? new Line(TextFiles.shown(path), 1, "") : lines.get(0))
          .invalid("A PEST control file starts with the line 'pcf'. Name the .pst file.");
    }
    List<Line> section = null;
    for (Line line : lines.subList(1, lines.size())) {
      if (line.text().startsWith("++")) {
        readPlusPlus(line);
      } else if (line.text().startsWith("*")) {
        section = new ArrayList<>();
        String name = Line.key(line.text().replace('*', ' ').strip().replaceAll("\\s+", " "));
        if (sections.put(name, section) != null) {
          throw line.invalid("The section " + quote(name) + " is a duplicate. Join the two.");
        }
      } else if (section == null) {
        throw line.invalid("This line is in no section. Put '* control data' above it.");
      } else {
        section.add(line);
      }
    }
    for (Line line : section("control data keyword")) {
      String[] parts = line.text().split("\\s+", 2);
      if (parts.length < 2) {
        throw line.invalid(quote(line.text()) + " has no value. Write a keyword and its value.");
      }
      addOption(line, parts[0], parts[1]);
    }
  }

  private void readPlusPlus(Line line) {
    Matcher option = PLUS_PLUS.matcher(line.text());
    int end = 0;
    while (option.region(end, line.text().length()).lookingAt()) {
      addOption(line, option.group(1), option.group(2));
      end = option.end();
    }
    if (!line.text().substring(end).matches("[\\s+]*+")) {
      throw line.invalid("This is not an option of PEST++. Write it as ++name(value).");
    }
  }

  private void addOption(Line line, String name, String value) {
    Option option = new Option(line, Line.key(name), value.replaceAll("[\"']", "").strip());
    if (options.put(option.name(), option) != null) {
      throw line.invalid("The option " + quote(name) + " is a duplicate. Keep one of the two.");
    }
  }

  /** Returns the folder in which PEST runs the model. */
  Path folder() {
    return path.toAbsolutePath().normalize().resolveSibling("");
  }

  String fileName() {
    return String.valueOf(path.getFileName());
  }

  /** Returns a section's lines; none if it is absent. */
  List<Line> section(String name) {
    sectionsUsed.add(name);
    return sections.getOrDefault(name, List.of());
  }

  /** Returns an option that goes by any of these names. */
  Optional<Option> option(String... names) {
    optionsUsed.addAll(List.of(names));
    List<Option> given = Stream.of(names).filter(options::containsKey).map(options::get).toList();
    if (given.size() > 1) {
      throw given
          .get(1)
          .line()
          .invalid(given.get(1).name() + " is the same as " + given.get(0).name() + ". Keep one.");
    }
    return given.stream().findFirst();
  }

  /** Returns a count in the classic {@code * control data}; both places count from 0. */
  Optional<Integer> statedCount(int lineIndex, int wordIndex, String role) {
    List<Line> lines = section("control data");
    if (lines.size() <= lineIndex) {
      return Optional.empty();
    }
    Line line = lines.get(lineIndex);
    List<String> words = line.words();
    String word = wordIndex < words.size() ? words.get(wordIndex) : "";
    if (!word.matches("\\+?0*[0-9]{1,9}")) {
      throw line.invalid(role + " is " + quote(word) + ", which is not a count. Correct the line.");
    }
    return Optional.of(Integer.parseInt(word));
  }

  /** Finds a file as PEST on Windows would: with either slash, and in any letter case. */
  Path existing(String name, Function<String, InvalidInputException> refusal) {
    Path file;
    try {
      file = folder().resolve(name.replace('\\', '/')).normalize();
    } catch (InvalidPathException fault) {
      throw refusal.apply(quote(name) + " is not a path on this system. Rename the file.");
    }
    Path found = withoutCase(file);
    if (!Files.isRegularFile(found)) {
      throw refusal.apply(
          "There is no file "
              + quote(name)
              + ". "
              + TextFiles.remedy(file)
              + " A path starts from the control file's folder.");
    }
    filesUsed.add(found);
    return found;
  }

  /** Returns the control file, its external tables, and all that {@link #existing} has found. */
  Set<Path> namedFiles() {
    sections.entrySet().stream()
        .filter(section -> section.getKey().endsWith(" external"))
        .flatMap(section -> section.getValue().stream())
        .filter(line -> has(line.words().get(0)))
        .forEach(line -> existing(line.words().get(0), line::invalid));
    filesUsed.add(path.toAbsolutePath().normalize());
    return Set.copyOf(filesUsed);
  }

  /** Tells whether {@link #existing} would find a file. */
  boolean has(String name) {
    try {
      return Files.isRegularFile(
          withoutCase(folder().resolve(name.replace('\\', '/')).normalize()));
    } catch (InvalidPathException noPath) {
      return false;
    }
  }

  private static Path withoutCase(Path path) {
    if (Files.exists(path)) {
      return path;
    }
    Path found = path.getRoot();
    for (Path part : path) {
      Path exact = found.resolve(part);
      String[] names = Files.exists(exact) ? null : found.toFile().list();
      List<String> alike =
          names == null
              ? List.of()
              : Stream.of(names).filter(part.toString()::equalsIgnoreCase).toList();
      found = alike.size() == 1 ? found.resolve(alike.get(0)) : exact;
    }
    return found;
  }

  InvalidInputException invalid(String message) {
    return new InvalidInputException(TextFiles.shown(path) + ": " + message);
  }

  /** Notes every section and option that no reader asked for. */
  void noteTheRest(Notes notes) {
    sections.forEach(
        (name, lines) -> {
          if (name.equals("control data") || SOLVER_SECTIONS.contains(name)) {
            notes.dropped("The solver's and the derivatives' settings, in the sections", name);
          } else if (!sectionsUsed.contains(name) && !lines.isEmpty()) {
            notes.dropped("The sections", name);
          }
        });
    options.keySet().stream()
        .filter(name -> !optionsUsed.contains(name))
        .forEach(name -> notes.dropped("The options", name));
  }
}
