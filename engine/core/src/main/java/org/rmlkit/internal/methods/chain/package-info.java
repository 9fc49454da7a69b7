/** Metropolis chains side by side, for any kernel. */
package org.rmlkit.internal.methods.chain;
