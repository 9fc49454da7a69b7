package org.rmlkit.plugins.umbridge;

import java.util.List;
import org.rmlkit.spi.ModelFactory;
import org.rmlkit.spi.Plugin;

/** Offers the model type {@code umbridge}. */
public final class UmBridgePlugin implements Plugin {
  /** Called by the host's service loader. */
  public UmBridgePlugin() {}

  @Override
  public List<ModelFactory> models() {
    return List.of(new UmBridgeFactory());
  }

  @Override
  public int requiredSpiVersion() {
    return 2;
  }
}
