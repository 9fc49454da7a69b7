/** Reads {@code parameters} and {@code correlation}. */
package org.rmlkit.internal.reading.priors;
