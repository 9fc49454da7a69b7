/** Reads {@code observations}. */
package org.rmlkit.internal.reading.observations;
