package org.rmlkit.examples.paper;

import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.rmlkit.internal.algebra.RandomStream;
import org.rmlkit.internal.algebra.Vectors;
import org.rmlkit.internal.answer.Answer;
import org.rmlkit.internal.problem.observations.Observations;
import org.rmlkit.internal.report.plot.Axis;
import org.rmlkit.internal.report.plot.Figure;
import org.rmlkit.internal.report.plot.Plot;
import org.rmlkit.internal.results.content.Histogram;
import org.rmlkit.internal.target.Point;

/**
 * The paper's pictures, from our runs. Orange is uncorrected or wrong; a black line is the truth.
 */
final class Pictures {
  private static final int PANEL_WIDTH = 300;
  private static final int DOTS = 3000;
  private static final String RIGHT = "posterior";
  private static final String WRONG = "accent";

  private static final Axis TWO_MODES = axis("x", 1.5, 2.6);
  private static final Axis MANY_MODES = axis("x₁", -2.25, 2.25);
  private static final Axis EXPONENTIAL = axis("x", 0, 3);
  private static final Axis CHIRP = axis("x", -1.5, 2.2);

  private final Runs runs;

  Pictures(Runs runs) {
    this.runs = runs;
  }

  /** The sampled density over the true one, before and after the Metropolis test. */
  Figure densities() {
    int height = 170;
    Figure figure =
        new Figure(
            3 * PANEL_WIDTH,
            2 * height,
            "Draws of plain and Metropolized RML over the true posterior, on three examples");
    List<Example> examples = List.of(runs.twoModes, runs.manyModes, runs.exponential);
    List<Axis> axes = List.of(TWO_MODES, MANY_MODES, EXPONENTIAL);
    for (int i = 0; i < examples.size(); i++) {
      Example example = examples.get(i);
      Axis x = axes.get(i);
      double[] plain = Example.column(example.runMethod("rml"), 0);
      double[] tested = Example.column(runs.algorithm2(example), 0);
      density(
          figure, panel(i, 0, height), example.title() + ": plain RML", example, x, plain, WRONG);
      density(
          figure,
          panel(i, 1, height),
          example.title() + ": Metropolized",
          example,
          x,
          tested,
          RIGHT);
    }
    return figure;
  }

  /** The proposals (x*, d*) of Algorithm 2 beside draws from its target. */
  Figure joint() {
    int height = 270;
    Figure figure =
        new Figure(
            2 * PANEL_WIDTH, 2 * height, "The joint proposal of x and d beside the joint target");
    joint(figure, 0, height, runs.twoModes, axis("x", 1.7, 2.5), axis("d*", 0.45, 1.1));
    joint(figure, 1, height, runs.exponential, EXPONENTIAL, axis("d*", -0.2, 2.4));
    return figure;
  }

  private void joint(Figure figure, int row, int height, Example example, Axis x, Axis d) {
    Observations data = example.read().observations();
    double observed = data.values()[0];
    double sd = data.noise().standardDeviation(0);

    List<Solve> solves = Solve.many(example, DOTS);
    double[] proposed =
        values(
            solves,
            solve ->
                solve.end().residual()[0]
                    - example.rho() * solve.perturbation().slack(solve.end())[0]);
    figure
        .plot(panel(0, row, height), example.title() + ": proposal", x, d)
        .cloud(
            values(solves, solve -> solve.end().parameters()[0]),
            Arrays.stream(proposed).map(white -> observed + sd * white).toArray(),
            2.5,
            WRONG);

    RandomStream random = RandomStream.of(1, "target", 0);
    List<Point> points =
        IntStream.range(0, DOTS)
            .mapToObj(i -> runs.truth(example).quantile(random.uniform()))
            .toList();
    double gamma = example.gamma();
    double spread = Math.sqrt(gamma * (1 - gamma));
    figure
        .plot(panel(1, row, height), example.title() + ": target", x, d)
        .cloud(
            values(points, point -> point.parameters()[0]),
            values(
                points,
                point ->
                    observed + sd * ((1 - gamma) * point.residual()[0] + spread * random.normal())),
            2.5,
            RIGHT);
  }

  /** Where the solver takes each draw from the prior. */
  Figure map() {
    Figure figure =
        new Figure(3 * PANEL_WIDTH, PANEL_WIDTH, "The map from prior draws to minimisers");
    map(figure, 0, runs.twoModes, axis("prior draw", 0.9, 2.9), axis("minimiser", 1.5, 2.6));
    Plot plane =
        figure.plot(
            panel(1, 0, PANEL_WIDTH),
            runs.manyModes.title() + ": draw to minimiser",
            axis("x₁", -1.25, 1.25),
            axis("x₂", -1.25, 1.25));
    List<Solve> solves = Solve.many(runs.manyModes, 500);
    for (Solve solve : solves) {
      double[] from = solve.start().parameters();
      double[] to = solve.end().parameters();
      plane.line(new double[] {from[0], to[0]}, new double[] {from[1], to[1]}, "thin prior");
    }
    plane.dots(
        values(solves, solve -> solve.end().parameters()[0]),
        values(solves, solve -> solve.end().parameters()[1]),
        2.5,
        RIGHT);
    map(figure, 2, runs.exponential, axis("prior draw", 0, 5), axis("minimiser", 0, 3));
    return figure;
  }

  private static void map(Figure figure, int column, Example example, Axis from, Axis to) {
    List<Solve> solves = Solve.many(example, DOTS);
    figure
        .plot(panel(column, 0, PANEL_WIDTH), example.title(), from, to)
        .cloud(
            values(solves, solve -> solve.start().parameters()[0]),
            values(solves, solve -> solve.end().parameters()[0]),
            2.5,
            RIGHT);
  }

  /** What does not work, above what does. */
  Figure failures() {
    int height = 200;
    Figure figure =
        new Figure(
            3 * PANEL_WIDTH, 2 * height, "Three methods that fail, each above one that works");
    Example twoModes = runs.twoModes;
    density(
        figure,
        panel(0, 0, height),
        "Example 1: one sampled e",
        twoModes,
        TWO_MODES,
        runs.shortcut.draws(),
        WRONG);
    double[] marginal = Example.column(twoModes.run("method=marginal-rml", "samples=10000"), 0);
    density(
        figure,
        panel(0, 1, height),
        "Example 1: Algorithm 1",
        twoModes,
        TWO_MODES,
        marginal,
        RIGHT);
    trace(
        figure,
        panel(1, 0, height),
        "Example 2: pCN, β = " + Runs.SMALL_BETA,
        runs.smallSteps,
        WRONG);
    trace(
        figure,
        panel(1, 1, height),
        "Example 2: Algorithm 2",
        runs.algorithm2(runs.manyModes),
        RIGHT);
    double[] augmented = Example.column(runs.algorithm2(runs.chirp), 0);
    density(figure, panel(2, 0, height), "chirp: Algorithm 2", runs.chirp, CHIRP, augmented, WRONG);
    double[] checked = Example.column(runs.chirp.runMethod("checked-rml"), 0);
    density(figure, panel(2, 1, height), "chirp: checked-rml", runs.chirp, CHIRP, checked, RIGHT);
    return figure;
  }

  private static void trace(
      Figure figure, Figure.Box box, String title, Answer answer, String style) {
    Axis steps = new Axis("step of the first chain", Axis.Scale.COUNT, 0, DOTS);
    figure
        .plot(box, title, steps, MANY_MODES)
        .dots(steps.positions(DOTS), Arrays.copyOf(Example.column(answer, 0), DOTS), 1.5, style);
  }

  private void density(
      Figure figure,
      Figure.Box box,
      String title,
      Example example,
      Axis x,
      double[] draws,
      String style) {
    boolean narrow = example.equals(runs.manyModes) || example.equals(runs.chirp);
    double[] nodes = x.positions(narrow ? 541 : 121);
    double[] truth = runs.truth(example).at(nodes);
    Plot plot = figure.plot(box, title, x, Axis.heights(1.15 * Vectors.max(truth)));
    plot.histogram(Histogram.of(draws, x.from(), x.to(), narrow ? 225 : 55), style);
    plot.line(nodes, truth, narrow ? "thin ink" : "ink");
  }

  private static <T> double[] values(List<T> items, ToDoubleFunction<T> value) {
    return items.stream().mapToDouble(value).toArray();
  }

  private static Figure.Box panel(int column, int row, double height) {
    return new Figure.Box((double) column * PANEL_WIDTH, row * height, PANEL_WIDTH, height);
  }

  private static Axis axis(String label, double from, double to) {
    return new Axis(label, Axis.Scale.LINEAR, from, to);
  }
}
