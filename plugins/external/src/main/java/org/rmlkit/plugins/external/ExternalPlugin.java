package org.rmlkit.plugins.external;

import java.util.List;
import org.rmlkit.plugins.external.process.Platform;
import org.rmlkit.spi.ModelFactory;
import org.rmlkit.spi.Plugin;

/** Offers the model type {@code external}: any program that reads and writes files or lines. */
public final class ExternalPlugin implements Plugin {
  /** Makes the plugin; the host calls this. */
  public ExternalPlugin() {}

  @Override
  public List<ModelFactory> models() {
    return List.of(new ExternalFactory(Platform.current()));
  }

  @Override
  public int requiredSpiVersion() {
    return 2;
  }
}
