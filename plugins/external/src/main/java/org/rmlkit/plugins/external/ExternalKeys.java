package org.rmlkit.plugins.external;

import static org.rmlkit.spi.Setting.Kind.ANY;
import static org.rmlkit.spi.Setting.Kind.FLAG;
import static org.rmlkit.spi.Setting.Kind.INTEGER;
import static org.rmlkit.spi.Setting.Kind.LIST;
import static org.rmlkit.spi.Setting.Kind.MAPPING;
import static org.rmlkit.spi.Setting.Kind.NUMBER;
import static org.rmlkit.spi.Setting.Kind.PATH;
import static org.rmlkit.spi.Setting.Kind.TEXT;
import static org.rmlkit.spi.Setting.optional;
import static org.rmlkit.spi.Setting.required;

import java.util.List;
import org.rmlkit.spi.Setting;

/** Describes the settings of {@code external}. */
final class ExternalKeys {
  private ExternalKeys() {}

  static List<Setting> all() {
    Setting[] placement = {
      required("from", PATH, "The file or folder."),
      optional("to", TEXT, "Its name in the run's folder; '.' for a folder's contents.")
    };
    return List.of(
        required(
            "command",
            ANY,
            "[program, argument, ...], {shell: line}, or a list of those to run in turn."),
        optional("files", LIST, "Files and folders to copy into each run's folder.")
            .withChildren(placement),
        optional("links", LIST, "Large files and folders that runs only read; linked, not copied.")
            .withChildren(placement),
        optional(
            "workdir", TEXT, "The sub-folder of the run's folder in which the commands start."),
        optional(
            "covariates",
            ANY,
            "true, or a list of the observations' columns, to give the program in observations.json."),
        optional(
            "keep_outputs",
            NUMBER,
            "Megabytes of past runs' outputs to keep, for rows added later; 500 by default."),
        optional("environment", MAPPING, "Environment variables for the command."),
        optional("timeout", NUMBER, "The seconds that one run may take; no limit by default."),
        optional("protocol", TEXT, "files (the default), worker or dakota."),
        optional("inputs", LIST, "The files to write for each run; parameters.json by default.")
            .withChildren(
                required("file", TEXT, "The file to write in the run's folder."),
                optional(
                    "template", PATH, "A text with {{name}} placeholders, or a PEST template."),
                optional("parameter", TEXT, "A parameter to write as an array of numbers.")),
        optional(
            "scaling",
            MAPPING,
            "By name, {scale, offset} to apply in inputs; 'of' ties the name to a parameter."),
        optional("outputs", LIST, "The files to read after each run; outputs.json by default.")
            .withChildren(
                optional("file", TEXT, "The file to read in the run's folder."),
                optional("column", TEXT, "The column of a table that holds the values."),
                optional("names", TEXT, "The table's column that holds the observations' names."),
                optional("at", TEXT, "The observations' column to interpolate to."),
                optional(
                    "along", TEXT, "The table's column that matches 'at', if its name differs."),
                optional("pattern", TEXT, "A regular expression whose groups are the values."),
                optional("instructions", PATH, "A PEST instruction file."),
                optional(
                    "dialect", TEXT, "Whose reading of the instructions holds: pest or pest++."),
                optional(
                    "delimiters",
                    TEXT,
                    "Characters that part numbers, besides blank, tab and comma."),
                optional(
                    "where",
                    MAPPING,
                    "Serve only observations with these values in these columns, from the table's rows that have them."),
                optional("observations", LIST, "Serve only these observations, in this order."),
                optional(
                    "name", TEXT, "Without a file: the observation that is a sum of parameters."),
                optional("linear", MAPPING, "By name, the factor of each parameter in that sum."),
                optional(
                    "log10",
                    MAPPING,
                    "By name, the factor of each parameter's logarithm in that sum.")),
        optional("jacobian", FLAG, "Whether the program gives its Jacobian when asked."),
        optional(
            "adjoint", FLAG, "Whether the worker gives the transposed Jacobian times weights."),
        optional("tangent", FLAG, "Whether the worker gives the Jacobian times a direction."),
        optional("dakota", MAPPING, "Options of the protocol dakota.")
            .withChildren(
                optional("format", TEXT, "standard (the default) or aprepro."),
                optional("parameters_file", TEXT, "params.in by default."),
                optional("results_file", TEXT, "results.out by default."),
                optional("verbatim", FLAG, "Do not append the two names to the command."),
                optional("analysis_components", LIST, "Texts to pass in the parameters file."),
                optional("integers", LIST, "Parameters to write as whole numbers.")),
        optional("launcher", ANY, "local (the default), or {type: slurm, ...}.")
            .withChildren(
                required("type", TEXT, "local or slurm."),
                optional("partition", TEXT, "The partition to submit to."),
                optional("account", TEXT, "The account to charge."),
                optional("time", TEXT, "Slurm's time limit for one run, such as 30 or 2:00:00."),
                optional("memory", TEXT, "The memory for one run, such as 4G."),
                optional("arguments", LIST, "More arguments for sbatch."),
                optional(
                    "max_array",
                    INTEGER,
                    "The most runs in one job array; the site's limit by default."),
                optional(
                    "poll",
                    NUMBER,
                    "The seconds between questions to the controller; 10 by default."),
                optional(
                    "refusal_wait",
                    NUMBER,
                    "The seconds to keep trying when Slurm stops taking jobs; a day by default."),
                optional(
                    "file_wait",
                    NUMBER,
                    "The seconds that shared files may take to appear; 90 by default.")));
  }
}
