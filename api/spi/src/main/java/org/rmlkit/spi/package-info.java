/**
 * What a plugin implements: forward models g(x), prior transforms and error models. Start at {@link
 * org.rmlkit.spi.Plugin}.
 *
 * <p>No argument or result in this package is ever {@code null}. Everything here is stable: it
 * grows by default methods and new types only.
 */
package org.rmlkit.spi;
