package org.rmlkit.examples.paper;

import java.util.List;
import org.rmlkit.internal.algebra.RandomStream;
import org.rmlkit.internal.search.solve.Perturbation;
import org.rmlkit.internal.search.solve.Solution;
import org.rmlkit.internal.search.solve.TrustRegionSolver;
import org.rmlkit.internal.target.ModelAccess;
import org.rmlkit.internal.target.Point;

/** One randomized solve, with both of its ends. The examples have as many data as parameters. */
record Solve(Perturbation perturbation, Point start, Solution solution) {
  static List<Solve> many(Example example, int count) {
    int size = example.read().prior().dimension();
    return example.each(count, (index, model) -> of(index, size, model));
  }

  static Solve of(int index, int size, ModelAccess model) {
    Perturbation perturbation = Perturbation.draw(size, size, RandomStream.of(1, "solve", index));
    Point start = model.evaluate(perturbation.anchor());
    return new Solve(
        perturbation,
        start,
        TrustRegionSolver.TIGHT.solve(perturbation, start, model, TrustRegionSolver.Watcher.NONE));
  }

  Point end() {
    return solution.point();
  }
}
