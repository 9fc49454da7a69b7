package org.rmlkit.plugins.external.protocol;

import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import org.rmlkit.plugins.external.format.NameIndex;
import org.rmlkit.plugins.external.format.SimulatorJson;
import org.rmlkit.spi.InvalidInputException;
import org.rmlkit.spi.ModelContext;
import org.rmlkit.spi.Settings;
import org.rmlkit.spi.Table;

/**
 * The observations' names and covariates, for a program that asks for them with {@code covariates}.
 */
public final class ObservationList {
  public static final String FILE = "observations.json";

  private ObservationList() {}

  /** Returns the file's contents, if the model asks for it. */
  public static Optional<String> json(Settings model, ModelContext context) {
    return model
        .find("covariates")
        .flatMap(setting -> columns(setting, context))
        .map(
            columns ->
                SimulatorJson.line(
                    json -> {
                      json.writeFieldName("names");
                      writeTexts(json, context.observationNames());
                      json.writeObjectFieldStart("covariates");
                      for (String column : columns) {
                        json.writeFieldName(column);
                        writeColumn(json, context.covariates(), column);
                      }
                      json.writeEndObject();
                    }));
  }

  private static Optional<List<String>> columns(Settings setting, ModelContext context) {
    if (!setting.isList() && setting.asPlain() instanceof Boolean all) {
      return Optional.of(context.covariates().columnNames()).filter(columns -> all);
    }
    ObservationChoice choice =
        new ObservationChoice(context, new NameIndex(context.observationNames()));
    return Optional.of(
        setting.asList().stream()
            .map(name -> choice.covariate(name, name.asText()))
            .distinct()
            .toList());
  }

  private static void writeColumn(JsonGenerator json, Table covariates, String column)
      throws IOException {
    double[] numbers;
    try {
      numbers = covariates.numbers(column);
    } catch (InvalidInputException holdsText) {
      writeTexts(json, covariates.texts(column));
      return;
    }
    json.writeStartArray();
    for (double number : numbers) {
      if (Double.isFinite(number)) {
        json.writeNumber(number);
      } else {
        json.writeNull();
      }
    }
    json.writeEndArray();
  }

  private static void writeTexts(JsonGenerator json, List<String> texts) throws IOException {
    json.writeArray(texts.toArray(String[]::new), 0, texts.size());
  }
}
