package org.rmlkit.internal.reading.observations;

import static org.rmlkit.internal.table.Wording.count;
import static org.rmlkit.internal.table.Wording.quote;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.rmlkit.internal.document.Limits;
import org.rmlkit.internal.document.Node;
import org.rmlkit.internal.document.SettingsCheck;
import org.rmlkit.internal.problem.observations.ErrorCorrelation;
import org.rmlkit.internal.reading.Host;
import org.rmlkit.internal.reading.Keys;
import org.rmlkit.internal.table.Column;
import org.rmlkit.internal.table.DataTable;
import org.rmlkit.internal.table.DateColumn;
import org.rmlkit.internal.table.DecimalMark;
import org.rmlkit.internal.table.Measurements;
import org.rmlkit.internal.table.SiteColumns;
import org.rmlkit.internal.table.TableOptions;
import org.rmlkit.internal.table.TableReader;
import org.rmlkit.internal.table.Wording;
import org.rmlkit.spi.Settings;

/** Reads observations from a file, such as {file: data.csv, value: drawdown, sd: 0.05}. */
public final class ObservationFile {
  public static final List<String> DECIMAL_MARKS = List.of("point", "comma");
  public static final List<String> DATE_ORDERS = List.of("day-first", "month-first");

  private final Node source;
  private final DataTable table;
  private final List<String> covariates;

  private ObservationFile(Node source, Host host) {
    this.source = source;
    TableOptions options =
        new TableOptions(
            Optional.of(
                source.list("value").stream().findFirst().map(Settings::asText).orElse("value")),
            source
                .child("decimal")
                .map(
                    word ->
                        List.of(DecimalMark.values())
                            .get(SettingsCheck.choice(word, DECIMAL_MARKS))),
            source.child("dates").map(word -> SettingsCheck.choice(word, DATE_ORDERS) == 0),
            source.list("missing").stream().map(code -> code.asText()).toList());
    DataTable written = TableReader.read(host.existing(source.get("file")), options);
    this.table =
        source
            .child("value")
            .filter(Node::isList)
            .<DataTable>map(sites -> SiteList.apply(sites, written))
            .orElse(written);
    this.covariates = new ArrayList<>(table.columnNames());
  }

  static ObservationGroup read(Node source, int firstIndex, Host host) {
    SettingsCheck.check(source, Keys.OBSERVATION_FILE);
    ErrorSize.checkKeys(source);
    return new ObservationFile(source, host).group(firstIndex, host);
  }

  private ObservationGroup group(int firstIndex, Host host) {
    if (table.rowCount() == 0 || firstIndex + table.rowCount() > Limits.OBSERVATIONS) {
      throw source
          .get("file")
          .invalid(
              table.rowCount() == 0
                  ? quote(source.text("file")) + " has no rows below its header. Add the data."
                  : "The observations are past the limit of "
                      + count(Limits.OBSERVATIONS, "row")
                      + ". Thin them, or average them.");
    }
    double[] values = values();
    List<String> names = names(firstIndex);
    int[] fitted =
        IntStream.range(0, values.length).filter(i -> !Double.isNaN(values[i])).toArray();
    if (source.has("covariance")) {
      ErrorCorrelationReader.Covariance covariance =
          ErrorCorrelationReader.covariance(source, names, fitted, host);
      return new ObservationGroup(
          source,
          table,
          covariates,
          names,
          values,
          covariance.deviations(),
          Optional.of(covariance.correlation()));
    }
    double[] deviations = deviations(values, fitted);
    return new ObservationGroup(
        source,
        table,
        covariates,
        names,
        values,
        deviations,
        source.child("correlation").map(settings -> exponential(settings, names, fitted)));
  }

  private ErrorCorrelation exponential(Node settings, List<String> names, int[] fitted) {
    return ErrorCorrelationReader.exponential(
        settings,
        table,
        named(settings.get("along")),
        settings.child("by").map(this::named),
        names,
        fitted);
  }

  private String named(Node name) {
    return table
        .find(name.asText())
        .orElseThrow(
            () ->
                name.invalid(
                    Wording.printable(source.text("file"))
                        + " has no column "
                        + quote(name.asText())
                        + ". "
                        + Wording.choose(name.asText(), table.columnNames())));
  }

  /** Finds the column that a key names, or else the one called like the key. It is no covariate. */
  private Optional<String> claim(String key) {
    Optional<String> column = source.child(key).map(this::named).or(() -> table.find(key));
    column.ifPresent(covariates::remove);
    return column;
  }

  private String valueColumn() {
    if (table instanceof SiteColumns sites) {
      covariates.remove(sites.valueColumn());
      return sites.valueColumn();
    }
    return claim("value")
        .orElseThrow(
            () ->
                source.invalid(
                    "The key 'value' is missing. Name the column of measurements, one of: "
                        + Wording.list(table.columnNames())
                        + "."
                        + SiteList.hint(table)));
  }

  private double[] values() {
    String name = valueColumn();
    Column column = table.column(name);
    if (DateColumn.holdsDates(column)) {
      throw column.invalid(
          0, "The measurements are dates. Check 'value'; a spreadsheet may have converted them.");
    }
    return table instanceof SiteColumns
        ? table.numbers(name)
        : new Measurements(table).numbers(name);
  }

  private List<String> names(int firstIndex) {
    if (table instanceof SiteColumns sites) {
      return sites.rowNames(claim("name"));
    }
    Optional<List<String>> given = claim("name").map(table::texts);
    return IntStream.range(0, table.rowCount())
        .mapToObj(
            row ->
                given
                    .map(names -> names.get(row))
                    .filter(name -> !name.isEmpty())
                    .orElseGet(() -> ObservationGroup.defaultName(firstIndex + row)))
        .toList();
  }

  private double[] deviations(double[] values, int[] fitted) {
    List<String> keys = List.of("sd", "variance", "relative_sd");
    List<String> used = keys.stream().filter(source::has).toList();
    if (used.isEmpty()) {
      used = keys.stream().filter(key -> table.find(key).isPresent()).toList();
    }
    if (used.isEmpty() || used.containsAll(List.of("sd", "variance"))) {
      throw source.invalid(
          "The key 'sd' is missing. Give the errors as sd, variance or relative_sd (each a number"
              + " or a column), or as a covariance file.");
    }
    double[] absolute = new double[values.length];
    double[] relative = new double[values.length];
    for (String key : used) {
      double[] sizes = errorSizes(key, fitted, used.size() > 1);
      for (int row : fitted) {
        (key.equals("relative_sd") ? relative : absolute)[row] =
            key.equals("variance") ? Math.sqrt(sizes[row]) : sizes[row];
      }
    }
    return Arrays.stream(fitted)
        .mapToDouble(
            row ->
                ErrorSize.combine(
                    absolute[row], relative[row], values[row], text -> table.invalid(row, text)))
        .toArray();
  }

  private double[] errorSizes(String key, int[] fitted, boolean mayBeZero) {
    if (source.has(key) && source.get(key).isNumber()) {
      double[] sizes = new double[table.rowCount()];
      Arrays.fill(sizes, source.positive(key));
      return sizes;
    }
    String name = claim(key).orElseThrow();
    double[] sizes = table.numbers(name);
    for (int row : fitted) {
      if (!(sizes[row] > 0 || (mayBeZero && sizes[row] == 0))) {
        Column column = table.column(name);
        throw column.invalid(
            row,
            "The "
                + key
                + " is "
                + (column.cell(row).isEmpty() ? "empty" : column.cell(row))
                + ". Give a value above zero, or empty the measurement to leave the row unfitted.");
      }
    }
    return sizes;
  }
}
