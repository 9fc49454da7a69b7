/**
 * The only door to the model, x → g: the budget, the counts and failures. It knows nothing of
 * priors, data or errors. Work enters through {@link org.rmlkit.internal.runs.ModelRuns#each}.
 */
package org.rmlkit.internal.runs;
