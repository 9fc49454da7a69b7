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
import org.rmlkit.internal.table.Column;
import org.rmlkit.internal.table.DataTable;
import org.rmlkit.internal.table.DateColumn;
import org.rmlkit.internal.table.DecimalMark;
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
  private final ReadingAids aids;

  private ObservationFile(Node source, ReadingAids aids) {
    this.source = source;
    this.aids = aids;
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
            dayFirst(source),
            source.list("missing").stream().map(code -> code.asText()).toList());
    DataTable written = TableReader.read(aids.host().existing(source.get("file")), options);
    this.table =
        source
            .child("value")
            .filter(Node::isList)
            .<DataTable>map(sites -> SiteList.apply(sites, written))
            .orElse(written);
    this.covariates = new ArrayList<>(table.columnNames());
  }

  /** Returns the order of day and month that an item states for its file. */
  public static Optional<Boolean> dayFirst(Node source) {
    return source.child("dates").map(word -> SettingsCheck.choice(word, DATE_ORDERS) == 0);
  }

  static ObservationGroup read(Node source, int firstIndex, ReadingAids aids) {
    SettingsCheck.check(source, ObservationKeys.FILE);
    ErrorSize.checkKeys(source);
    return new ObservationFile(source, aids).group(firstIndex);
  }

  private ObservationGroup group(int firstIndex) {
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
    MeasuredValues measured = values();
    List<String> names = names(firstIndex);
    ItemErrors errors =
        source.has("covariance") && !source.has("errors")
            ? fromCovariance(measured, names)
            : fromSettings(measured, names, firstIndex);
    return new ObservationGroup(source, table, covariates, names, measured, errors);
  }

  private ItemErrors fromCovariance(MeasuredValues measured, List<String> names) {
    int[] fitted = measured.fitted();
    Arrays.stream(fitted).forEach(row -> ItemErrors.refuseIfCensored(measured, row));
    CovarianceReader.Covariance covariance =
        CovarianceReader.covariance(source, names, fitted, aids.host());
    return new ItemErrors(
        covariance.deviations(), Optional.of(covariance.correlation()), List.of());
  }

  private ItemErrors fromSettings(MeasuredValues measured, List<String> names, int firstIndex) {
    int[] fitted = measured.fitted();
    SettingLookup lookup = new SettingLookup(table, aids.parameters());
    ErrorModelReader reader = new ErrorModelReader(lookup, aids.parameters(), aids.host());
    List<ErrorRecipe> recipes =
        source.has("errors")
            ? Arrays.stream(fitted).mapToObj(reader.read(source)).toList()
            : Arrays.stream(deviations(measured.values(), fitted))
                .mapToObj(ErrorRecipe::gaussian)
                .toList();
    Optional<ErrorSeries> series =
        reader
            .correlationOf(source)
            .map(
                settings ->
                    ErrorSeries.read(
                        settings, table, this::named, lookup.of(settings, "length"), fitted))
            .map(unchecked -> unchecked.checked(table, names, fitted, aids.parameters()));
    covariates.removeAll(lookup.columnsOfErrors());
    return ItemErrors.of(measured, recipes, series, firstIndex, aids.parameters());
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

  private MeasuredValues values() {
    String name = valueColumn();
    Column column = table.column(name);
    if (DateColumn.holdsDates(column)) {
      throw column.invalid(
          0, "The measurements are dates. Check 'value'; a spreadsheet may have converted them.");
    }
    return MeasuredValues.read(table, name);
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
              + " or a column), or as a covariance file."
              + ErrorSize.IF_UNKNOWN);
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
    double[] deviations = new double[fitted.length];
    for (int i = 0; i < fitted.length; i++) {
      int row = fitted[i];
      deviations[i] =
          ErrorSize.combine(
              absolute[row], relative[row], values[row], text -> table.invalid(row, text));
      aids.bias().add(source, relative[row], values[row], deviations[i]);
    }
    return deviations;
  }

  private double[] errorSizes(String key, int[] fitted, boolean mayBeZero) {
    if (source.has(key) && source.get(key).isNumber()) {
      double[] sizes = new double[table.rowCount()];
      Arrays.fill(sizes, source.positive(key));
      return sizes;
    }
    if (source.has(key) && table.find(source.text(key)).isEmpty()) {
      ErrorSize.refuseParameter(source, key, aids.parameters());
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
