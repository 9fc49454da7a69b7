/**
 * What the sampling methods share. Each is in a package below, behind a {@link
 * org.rmlkit.internal.methods.Method}, and reaches the model through the target alone.
 * docs/methods.md gives the mathematics.
 */
package org.rmlkit.internal.methods;
