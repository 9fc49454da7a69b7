/** The paper's Algorithm 1, for a problem with one or two data. */
package org.rmlkit.internal.methods.marginal;
