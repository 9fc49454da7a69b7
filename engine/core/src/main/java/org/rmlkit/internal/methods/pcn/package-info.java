/** Preconditioned Crank-Nicolson, the paper's baseline. */
package org.rmlkit.internal.methods.pcn;
