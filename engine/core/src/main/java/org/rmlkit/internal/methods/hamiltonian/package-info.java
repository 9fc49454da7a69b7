/**
 * Hamiltonian RML: solves find the mode and its curvature, and chains go on from there. It is for
 * posteriors of too many dimensions for a mixture, fields among them.
 */
package org.rmlkit.internal.methods.hamiltonian;
