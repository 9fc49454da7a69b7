package org.rmlkit.internal.methods.ensemble;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.rmlkit.internal.algebra.RandomStream;
import org.rmlkit.internal.answer.Draws;
import org.rmlkit.internal.answer.Proposals;
import org.rmlkit.internal.methods.DrawOutputs;
import org.rmlkit.internal.methods.EntryFigures;
import org.rmlkit.internal.methods.OutputKeeper;
import org.rmlkit.internal.methods.Remarks;
import org.rmlkit.internal.methods.Sample;
import org.rmlkit.internal.search.SearchFindings;
import org.rmlkit.internal.target.Point;
import org.rmlkit.internal.target.Target;

/** Makes the sample of an ensemble, with all that there is to judge it by. */
record EnsembleAnswer(Ensemble ensemble, Scoring scoring, History history, Optional<Fit> fit) {
  /** Leaving out more than this share of the members could cut off a true tail. */
  private static final double NOTABLE_STRAGGLERS = 0.1;

  /** Below this many draws, a 90% interval rests on the two or three most extreme. */
  private static final int FEW_DRAWS = 50;

  /** Returns the sample, whose only draw is the working point if no member has been run. */
  Sample sample(Point working, long seed) {
    Target target = scoring.target();
    List<Point> points =
        ensemble.members().isEmpty()
            ? List.of(working)
            : ensemble.members().stream()
                .map(member -> withOwnNoise(member.point(), seed))
                .toList();
    Draws draws =
        new Draws(points.stream().map(Point::parameters).toArray(double[][]::new), 1, false);
    OutputKeeper keeper = new OutputKeeper(target);
    points.forEach(keeper::keep);
    DrawOutputs outputs = keeper.at(draws);
    Sample.Body body =
        new Sample.Body(
            draws,
            new Proposals(
                points.stream()
                    .map(
                        point ->
                            new Proposals.Row(
                                EntryFigures.listed(point.parameters()), Double.NaN, true, 0))
                    .toList(),
                false),
            fit.map(Fit::slopes).map(outputs::withSlopes).orElse(outputs),
            EntryFigures.alike(target.prior(), points.size()),
            Optional.empty(),
            Optional.empty(),
            history.failedShare(),
            false);
    // The doubt on the draws' own misfit stands in for the rule on the best fit of a search.
    SearchFindings search = SearchFindings.unlisted(0, 0);
    return new Sample(new EnsembleMethod(), tuning(), body, search).with(remarks(points));
  }

  private Point withOwnNoise(Point point, long seed) {
    return NoiseLevel.draw(
        scoring,
        point,
        RandomStream.of(seed, "ensemble noise", RandomStream.hash(point.position())));
  }

  private Map<String, Double> tuning() {
    Map<String, Double> tuning = new LinkedHashMap<>();
    tuning.put("rounds", (double) history.roundCount());
    tuning.put("members_left_out", (double) ensemble.stragglers());
    fit.ifPresent(known -> tuning.put("informed_directions", known.directions().informedCount()));
    return tuning;
  }

  private Remarks remarks(List<Point> points) {
    double[][] positions = points.stream().map(Point::position).toArray(double[][]::new);
    return judgeFit(points)
        .and(judgeSize(points.size()))
        .and(new Remarks(List.of(), List.of(), history.exhibits()))
        .and(
            history
                .priorRange()
                .judge(scoring.target().prior().toPhysical(scoring.withNoise(positions[0]))))
        .and(
            fit.map(Fit::directions)
                .map(along -> DrawShape.judge(along.coordinates(positions), along.strengths()))
                .orElse(Remarks.NONE));
  }

  private Remarks judgeFit(List<Point> points) {
    if (!history.hasLeftPrior()) {
      return Remarks.doubt(
          "These are still draws of the priors: the data have not yet moved them. That takes a few dozen runs at least, in sampler.max_runs.");
    }
    double lackOfFit = Medians.of(points.stream().mapToDouble(Point::lackOfFit));
    if (!scoring.target().likelihood().isPoorFit(lackOfFit)) {
      return Remarks.NONE;
    }
    return Remarks.doubt(
        "The draws do not fit the data as well as the errors allow: their median χ² is %d, for %d data. If the misfit was still falling (see the report), allow more runs. If not, check the model, the priors and the units, or let the errors' sd be a parameter."
            .formatted(Math.round(2 * lackOfFit), scoring.dataCount()));
  }

  private Remarks judgeSize(int draws) {
    Remarks few =
        draws >= FEW_DRAWS
            ? Remarks.NONE
            : Remarks.warning(
                "With so few draws (%d), the ends of the intervals are rough.".formatted(draws));
    int members = draws + ensemble.stragglers();
    return ensemble.stragglers() <= NOTABLE_STRAGGLERS * members
        ? few
        : few.and(
            Remarks.doubt(
                "%d of %d members were left out, since they fit far worse than the others. They may have been caught in another mode or where the model bends sharply, and the intervals may be too narrow without them. More runs allow more corrections."
                    .formatted(ensemble.stragglers(), members)));
  }
}
