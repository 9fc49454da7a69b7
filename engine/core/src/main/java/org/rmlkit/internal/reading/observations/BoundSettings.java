package org.rmlkit.internal.reading.observations;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.rmlkit.internal.document.Node;
import org.rmlkit.spi.InvalidInputException;
import org.rmlkit.spi.Settings;

/**
 * An {@code errors} mapping, or a number in it, as its factory sees it: with numbers in place of
 * the names of columns and parameters. It is made for each x, so it copies and parses nothing.
 *
 * @param sources those of the mapping's numbers
 * @param own the source of this value, if it is one of those numbers
 * @param parameters x
 */
record BoundSettings(
    Node written,
    Map<String, SettingSource> sources,
    @Nullable SettingSource own,
    double[] parameters)
    implements Settings {

  @Override
  public Optional<Settings> find(String key) {
    SettingSource source = sources.get(key);
    return source == null
        ? written.find(key)
        : Optional.of(new BoundSettings(written.get(key), Map.of(), source, parameters));
  }

  @Override
  public double asNumber() {
    return own == null ? written.asNumber() : own.at(parameters);
  }

  @Override
  public String asText() {
    return own == null
        ? written.asText()
        : Float.toString((float) asNumber()).replaceFirst("\\.0$", "");
  }

  @Override
  public int asInteger() {
    double number = asNumber();
    if (number != (int) number) {
      throw invalid(asText() + " is not a whole number. Give a whole number.");
    }
    return (int) number;
  }

  @Override
  public Object asPlain() {
    if (own != null) {
      return asNumber();
    }
    Map<String, Object> plain = new LinkedHashMap<>();
    keys().forEach(key -> plain.put(key, get(key).asPlain()));
    return plain;
  }

  @Override
  public InvalidInputException invalid(String message) {
    return own == null ? written.invalid(message) : own.refusal().apply(message);
  }

  @Override
  public List<Settings> asList() {
    return List.of(this);
  }

  @Override
  public boolean isMapping() {
    return written.isMapping();
  }

  @Override
  public boolean isList() {
    return false;
  }

  @Override
  public List<String> keys() {
    return written.keys();
  }

  @Override
  public boolean asFlag() {
    return written.asFlag();
  }

  @Override
  public Path asPath() {
    return written.asPath();
  }
}
