/**
 * A cheap stand-in for the model, fitted to the runs already made. It only chooses where the model
 * is run next, so a poor one costs runs and never correctness.
 */
package org.rmlkit.internal.emulation.surrogate;
