package org.rmlkit.internal.pest;

import static org.rmlkit.internal.table.Wording.quote;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.rmlkit.internal.results.FileFaults;

/** The commands, templates and instruction files of a control file. */
final class ModelSetUp {
  private static final List<String> PAIR = List.of("pest_file", "model_file");
  private static final Pattern NEEDS_SHELL = Pattern.compile("[<>|&;()$`*?~\"']|^\\w+=");

  /** What PEST and PEST++ write beside the control file, after its name. */
  private static final String PEST_RESULTS =
      "(?i)(\\.\\d+)?\\.(rec|log|rmr|rns|rnj|rnu|jco|jcb|jst|rei|sen|seo|svd|mtt|isen|iobj|ipar)"
          + "|\\.(\\d+\\.(par|obs|pcs|pdc|base)|phi|post|obs\\+noise|par\\.usum|pred\\.usum)"
          + "(\\..+)?\\.(csv|jcb|bin|cov|rei|par)";

  /** A template or an instruction file, and the model's file that it stands for. */
  private record Pair(Path pestFile, Path modelFile) {}

  private final ControlFile control;
  private final Path target;
  private final Notes notes;

  /** The folder that each run gets a copy of: the lowest that holds all the model's files. */
  private Path root;

  private final List<Pair> inputs = new ArrayList<>();
  private final List<Pair> outputs = new ArrayList<>();

  /** Takes the folder that will hold the problem file. */
  ModelSetUp(ControlFile control, Path target, Notes notes) {
    this.control = control;
    this.target = target.toAbsolutePath().normalize();
    this.notes = notes;
    root = control.folder();
    List<Line> both = control.section("model input/output");
    for (int i = 0; i < both.size(); i++) {
      int templateCount =
          control
              .statedCount(2, 0, "NTPLFLE")
              .orElseThrow(
                  () ->
                      control.invalid(
                          "'* model input/output' needs NTPLFLE in '* control data'. Split it into"
                              + " '* model input' and '* model output'."));
      (i < templateCount ? inputs : outputs).add(pair(fieldsOf(both.get(i))));
    }
    read("model input", inputs);
    read("model output", outputs);
  }

  private void read(String section, List<Pair> pairs) {
    control.section(section).forEach(line -> pairs.add(pair(fieldsOf(line))));
    ExternalTable.forEachRow(control, section, PAIR, notes, row -> pairs.add(pair(row)));
    if (pairs.isEmpty()) {
      throw control.invalid("There is no " + section + " file. Add '* " + section + "'.");
    }
  }

  private Fields fieldsOf(Line line) {
    if (line.words().size() != PAIR.size()) {
      throw line.invalid(
          "Write two files: the template or instruction file, then the model's. Put quotes around"
              + " a name that has a blank.");
    }
    return Fields.of(line, PAIR, PAIR.size(), notes);
  }

  private Pair pair(Fields fields) {
    Path pestFile = control.existing(fields.required("pest_file"), fields::invalid);
    String name = fields.required("model_file").replace('\\', '/');
    try {
      Path modelFile = control.folder().resolve(name).normalize();
      if (!control.folder().startsWith(modelFile)
          && !Path.of(name).isAbsolute()
          && !name.matches("[A-Za-z]:/.*")) {
        while (!modelFile.startsWith(root)) {
          root = root.resolve("..").normalize();
        }
        return new Pair(pestFile, modelFile);
      }
    } catch (InvalidPathException fault) {
      throw fields.invalid(quote(name) + " is not a path on this system. Rename the file.");
    }
    throw fields.invalid(
        "Each run has its own copy of the model's files, but "
            + quote(name)
            + " is not a relative path to a file. Name it from the control file's folder.");
  }

  /** Writes {@code model}. */
  void write(ParameterSection parameters, List<Equation> equations, StringBuilder yaml) {
    yaml.append("model:\n  type: external\n");
    List<String> commands = commands(parameters);
    if (commands.size() == 1) {
      yaml.append("  command: ").append(commands.get(0)).append('\n');
    } else {
      writeBlock("command", "- ", commands, yaml);
    }
    control
        .option("overdue_giveup_minutes")
        .map(option -> 60 * option.positive())
        .filter(Double::isFinite)
        .ifPresent(seconds -> yaml.append("  timeout: " + Yaml.rounded(seconds) + "\n"));
    if (!root.equals(control.folder())) {
      notes.check(
          "Some of the model's files lie outside the control file's folder, so each run gets a copy of a folder above it. Take out of 'files' what the model does not read");
      yaml.append("  workdir: " + Yaml.text(inRun(control.folder())) + "\n");
    }
    Set<Path> pestOnly =
        PestOnlyFiles.find(
            control,
            root,
            inputs.stream().map(Pair::pestFile).toList(),
            path -> isResult(path) || isMadeOrReadByUs(path) || holdsOnlyTheProblem(path));
    writeBlock("files", "- ", runFiles(root, pestOnly), yaml);
    writeBlock(
        "inputs",
        "- ",
        inputs.stream()
            .map(
                pair ->
                    "{template: %s, file: %s}"
                        .formatted(path(pair.pestFile()), Yaml.text(inRun(pair.modelFile()))))
            .toList(),
        yaml);
    writeBlock("scaling", "", parameters.scaling(), yaml);
    String delimiters =
        control
            .option("additional_ins_delimiters")
            .map(option -> ", delimiters: " + Yaml.text(option.value()))
            .orElse("");
    writeBlock(
        "outputs",
        "- ",
        Stream.concat(
                outputs.stream()
                    .map(
                        pair ->
                            "{file: %s, instructions: %s, dialect: pest++%s}"
                                .formatted(
                                    Yaml.text(inRun(pair.modelFile())),
                                    path(pair.pestFile()),
                                    delimiters)),
                equations.stream().map(Equation::asOutput))
            .toList(),
        yaml);
  }

  private static void writeBlock(String key, String mark, List<String> items, StringBuilder yaml) {
    if (!items.isEmpty()) {
      yaml.append("  ").append(key).append(":\n");
      items.forEach(item -> yaml.append("    ").append(mark).append(item).append('\n'));
    }
  }

  private List<String> commands(ParameterSection parameters) {
    List<Line> lines = control.section("model command line");
    if (lines.isEmpty()) {
      throw control.invalid("There is no command. Add the section '* model command line'.");
    }
    if (lines.size() > 1 && parameters.hasDerivativeCommands()) {
      lines.stream()
          .skip(1)
          .forEach(line -> notes.dropped("The commands that DERCOM selects", line.text()));
      return List.of(command(lines.get(0)));
    }
    if (lines.size() > 1) {
      notes.check("Each run executes all the commands in turn, as in PEST++");
    }
    return lines.stream().map(this::command).toList();
  }

  private String command(Line line) {
    // PEST allows quotes around the whole command.
    String text = line.words().size() == 1 ? line.words().get(0).strip() : line.text();
    if (text.isEmpty()) {
      throw line.invalid("The command is empty. Write what runs the model.");
    }
    if (text.contains("\\")) {
      notes.check("Backslashes in the command became slashes, as in PEST++");
      text = text.replace('\\', '/');
    }
    if (text.matches("(?is)\\S*\\.(bat|cmd|exe)(\\s.*)?")) {
      notes.check("This command is for Windows; elsewhere, change it", text);
    }
    return NEEDS_SHELL.matcher(text).find()
        ? "{shell: " + Yaml.text(text) + "}"
        : Yaml.list(List.of(text.split("\\s+", -1)), "      ");
  }

  /** Lists all that the model may read, as PEST runs it in place; results would only be ballast. */
  private List<String> runFiles(Path folder, Set<Path> pestOnly) {
    List<Path> children;
    try (Stream<Path> listing = Files.list(folder)) {
      children = listing.filter(Files::exists).sorted().toList();
    } catch (IOException fault) {
      throw control.invalid(
          "Cannot list its folder (" + FileFaults.describe(fault) + "). Change the permissions.");
    }
    if (folder.equals(control.folder())
        && folder.equals(root)
        && !target.startsWith(folder)
        && pestOnly.isEmpty()
        && children.stream().noneMatch(this::isResult)) {
      return List.of("{from: " + path(folder) + ", to: .}");
    }
    List<String> entries = new ArrayList<>();
    for (Path child : children) {
      String name = inRun(child);
      if (isResult(child)) {
        notes.dropped("Runs get no copy of these results and hidden files", name);
      } else if (pestOnly.contains(child)) {
        notes.check(
            "Runs get no copy of these files of PEST's, so that editing them loses no run. If the model reads one, add it to 'files'",
            name);
      } else if (target.startsWith(child)
          || control.folder().startsWith(child)
          || pestOnly.stream().anyMatch(file -> file.startsWith(child))) {
        entries.addAll(holdsOnlyTheProblem(child) ? List.of() : runFiles(child, pestOnly));
      } else if (!isMadeOrReadByUs(child)) {
        entries.add(
            name.contains("/") || (child.startsWith(target) && !target.equals(root))
                ? "{from: %s, to: %s}".formatted(path(child), Yaml.text(name))
                : path(child));
      }
    }
    return entries;
  }

  private boolean holdsOnlyTheProblem(Path folder) {
    return target.equals(folder) && !control.folder().startsWith(folder);
  }

  /** A listed instruction file would count as the model's, and a new row in it as a new model. */
  private boolean isMadeOrReadByUs(Path file) {
    return Stream.concat(inputs.stream(), outputs.stream())
            .anyMatch(pair -> pair.modelFile().equals(file))
        || outputs.stream().anyMatch(pair -> pair.pestFile().equals(file));
  }

  private String inRun(Path path) {
    return slashed(root.relativize(path));
  }

  private boolean isResult(Path path) {
    String name = slashed(control.folder().relativize(path));
    String stem = control.fileName().replaceFirst("\\.[^.]*$", "");
    return (name.startsWith(stem) && name.substring(stem.length()).matches(PEST_RESULTS))
        || name.matches("\\.git|\\.DS_Store|__pycache__")
        || Files.exists(path.resolve("runs.jsonl"))
        || (Files.exists(path.resolve(PestImport.PROBLEM))
            && Files.exists(path.resolve(ObservationSection.FILE)));
  }

  /** Names a file from the problem's folder, so that the two folders can move together. */
  private String path(Path file) {
    return Yaml.text(slashed(isRelativeSafe(file) ? target.relativize(file) : file));
  }

  /** From a folder reached through a link, ".." leads somewhere else. */
  private boolean isRelativeSafe(Path file) {
    Path shared = target;
    while (shared != null && !file.startsWith(shared) && !Files.isSymbolicLink(shared)) {
      shared = shared.getParent();
    }
    return shared != null && shared.getParent() != null && file.startsWith(shared);
  }

  private static String slashed(Path path) {
    return path.toString().replace(File.separatorChar, '/');
  }
}
