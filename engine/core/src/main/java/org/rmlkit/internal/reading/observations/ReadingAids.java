package org.rmlkit.internal.reading.observations;

import org.rmlkit.internal.reading.Host;

/** What the readers of all the items of {@code observations} share. */
record ReadingAids(Host host, ErrorParameters parameters, RelativeSdBias bias) {}
