package org.rmlkit.internal.results.content;

import java.util.Arrays;
import java.util.List;
import org.rmlkit.internal.answer.DataFit;
import org.rmlkit.internal.problem.observations.Groups;

/**
 * How well the draws fit one group of data.
 *
 * @param meanResidual measured minus modelled, in sds of the error
 * @param chiSquare the sum of the squares of such residuals, averaged over the draws; about {@code
 *     count} if the model and the errors are right
 */
public record GroupMisfit(String name, int count, double meanResidual, double chiSquare) {
  /** Returns the misfit of each group that has data; of none if the draws were not run. */
  public static List<GroupMisfit> of(Results results, Groups groups) {
    DataFit fit = results.answer().fit();
    if (fit.residuals().length == 0) {
      return List.of();
    }
    return groups.placesIn(results.problem().fittedRows()).entrySet().stream()
        .map(
            group -> {
              int[] places = group.getValue();
              return new GroupMisfit(
                  group.getKey(),
                  places.length,
                  Arrays.stream(places).mapToDouble(i -> fit.residuals()[i]).sum() / places.length,
                  Arrays.stream(places).mapToDouble(i -> fit.squaredResiduals()[i]).sum());
            })
        .toList();
  }

  /** Returns the typical size of a residual. */
  public double rootMeanSquare() {
    return Math.sqrt(chiSquare / count);
  }
}
