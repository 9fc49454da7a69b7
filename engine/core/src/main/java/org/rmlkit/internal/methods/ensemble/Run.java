package org.rmlkit.internal.methods.ensemble;

/**
 * What the regression keeps of a usable run.
 *
 * @param scores y; see {@link ScoreMap}
 * @param position z if there are noise parameters, by which the run is scored again; else empty
 * @param predicted g
 * @param residual as the run was scored when it was made; see {@link Scoring}
 * @param outlierFactor how much rougher than others the regression takes it to be
 */
record Run(
    double[] scores,
    double[] position,
    double[] predicted,
    double[] residual,
    double outlierFactor) {}
