/** Randomized solves and their densities, which the methods of the paper share. */
package org.rmlkit.internal.methods.randomized;
