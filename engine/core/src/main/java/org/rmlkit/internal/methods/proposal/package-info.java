/** Mixtures of Gaussians to draw from, and their fit to weighted draws. */
package org.rmlkit.internal.methods.proposal;
