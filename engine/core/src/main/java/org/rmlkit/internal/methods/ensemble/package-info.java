/**
 * {@code ensemble-rml}: RML on slopes that are regressed from the runs.
 *
 * <p>The regressors are the prior scores y = Lz, one standard normal for each entry of x. Since
 * neighbouring cells of a field have similar scores, the slopes in z come out as smooth as the
 * field.
 */
package org.rmlkit.internal.methods.ensemble;
