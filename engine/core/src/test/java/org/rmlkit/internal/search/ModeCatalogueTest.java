package org.rmlkit.internal.search;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.rmlkit.internal.search.StoppingRule.Basin;
import org.rmlkit.internal.search.solve.Solution.Stop;

/** In a plane, with minima whose sd is a tenth in each direction that the data inform. */
class ModeCatalogueTest {
  private static final double[] ROUND = {99, 0, 0, 99};
  private static final double[] FREE_IN_SECOND = {99, 0, 0, 0};

  private static void add(ModeCatalogue catalogue, double[] gram, Stop stop, double... end) {
    catalogue.add(List.of(new LocalFit(end, 0, new double[2], gram)), end, 0, stop, true);
  }

  @Test
  void countsTheSolvesThatEndInEachModeAndGivesItsLaplaceMass() {
    ModeCatalogue catalogue = new ModeCatalogue(2, 0);
    add(catalogue, ROUND, Stop.CONVERGED, 1, 0);
    add(catalogue, ROUND, Stop.CONVERGED, -1, 0);
    add(catalogue, ROUND, Stop.CONVERGED, 1.01, 0);

    assertThat(catalogue.stoppingRule().basins()).extracting(Basin::hits).containsExactly(2, 1);
    assertThat(catalogue.logMass()).isCloseTo(Math.log(2 * 2 * Math.PI / 100), within(1e-9));
    assertThat(catalogue.nearestMode(new double[] {-0.8, 0.3})).isEqualTo(1);
  }

  @Test
  void recognizesAPointOnlyAtTheHeightThatItsModePredicts() {
    ModeCatalogue catalogue = new ModeCatalogue(2, 0);
    add(catalogue, ROUND, Stop.CONVERGED, 1, 0);
    double[] twoSdsOff = {1.2, 0};

    assertThat(catalogue.recognize(twoSdsOff, 2)).hasValue(0);
    assertThat(catalogue.recognize(twoSdsOff, -3)).isEmpty();
  }

  @Test
  void minimaAlongAFreeDirectionAreOneMode() {
    ModeCatalogue catalogue = new ModeCatalogue(2, 0);
    add(catalogue, FREE_IN_SECOND, Stop.CONVERGED, 1, -1.9);
    add(catalogue, FREE_IN_SECOND, Stop.CONVERGED, 1, 1.9);
    assertThat(catalogue.modes()).hasSize(2);

    add(catalogue, FREE_IN_SECOND, Stop.CONVERGED, 1, 0);

    assertThat(catalogue.stoppingRule().basins()).extracting(Basin::hits).containsExactly(3);
  }

  @Test
  void minimaThatNoiseScattersAreOneMode() {
    ModeCatalogue smooth = new ModeCatalogue(2, 0);
    ModeCatalogue noisy = new ModeCatalogue(2, 1);
    for (ModeCatalogue catalogue : List.of(smooth, noisy)) {
      add(catalogue, ROUND, Stop.STALLED, 1, 0);
      add(catalogue, ROUND, Stop.STALLED, 1.4, 0);
    }

    assertThat(smooth.modes()).hasSize(2);
    assertThat(noisy.modes()).hasSize(1);
  }

  @Test
  void modesThatASwapLinksPoolTheirHitsButStayApart() {
    ModeCatalogue catalogue = new ModeCatalogue(2, 0);
    add(catalogue, ROUND, Stop.CONVERGED, 1, 0);
    add(catalogue, ROUND, Stop.CONVERGED, 0, 1);
    add(catalogue, ROUND, Stop.CONVERGED, -1, -1);

    catalogue.link(new double[] {1, 0}, new double[] {0, 1});

    assertThat(catalogue.modes()).hasSize(3);
    assertThat(catalogue.stoppingRule().basins()).extracting(Basin::hits).containsExactly(2, 1);
  }
}
