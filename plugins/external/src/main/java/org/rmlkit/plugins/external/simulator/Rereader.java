package org.rmlkit.plugins.external.simulator;

import java.util.List;
import java.util.Optional;

/**
 * Reads the present observations from what earlier runs wrote. See {@link
 * org.rmlkit.spi.ForwardModel}.
 */
public interface Rereader {
  List<String> rowKeys();

  Optional<double[]> reread(String fingerprint, double[] parameters);
}
