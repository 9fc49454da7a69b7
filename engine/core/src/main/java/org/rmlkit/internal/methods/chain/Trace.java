package org.rmlkit.internal.methods.chain;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.rmlkit.internal.answer.Draws;

/** The chains' draws, thinned by two whenever they would outgrow the memory. */
final class Trace {
  /** 48 MB, and about a second to measure. */
  private static final long MOST_NUMBERS = 6_000_000;

  /** Sorting a longer column would take longer than the runs. */
  private static final long MOST_ROWS = 2_000_000;

  /** However large a row, this many are kept for each effective draw that is asked for. */
  private static final int ROWS_PER_EFFECTIVE_DRAW = 13;

  /** Rather than thin below what the goal needs, it may take five times that memory. */
  private static final int MOST_STRETCH = 5;

  private final List<List<double[]>> chains = new ArrayList<>();
  private final int entryCount;
  private long stride = 1;

  Trace(int chainCount, int entryCount) {
    this.entryCount = entryCount;
    IntStream.range(0, chainCount).forEach(chain -> chains.add(new ArrayList<>()));
  }

  /** Makes room before a round that brings each chain up to this many steps. */
  void expect(long steps, int targetEss) {
    long rows =
        Math.max(
            Math.min(MOST_ROWS, MOST_NUMBERS / entryCount),
            Math.min(
                (long) ROWS_PER_EFFECTIVE_DRAW * targetEss,
                MOST_STRETCH * MOST_NUMBERS / entryCount));
    while (steps / stride * chains.size() > rows) {
      stride *= 2;
      chains.replaceAll(
          chain ->
              new ArrayList<>(
                  IntStream.range(0, (chain.size() + 1) / 2)
                      .mapToObj(i -> chain.get(2 * i))
                      .toList()));
    }
  }

  boolean wants(long step) {
    return step % stride == 0;
  }

  void add(int chain, double[] draw) {
    chains.get(chain).add(draw);
  }

  /** Returns the draws from a step on, cut to the shortest chain. */
  Draws drawsFrom(long step) {
    int length = chains.stream().mapToInt(List::size).min().orElse(0);
    int from = (int) Math.min(length, step / stride);
    return new Draws(
        chains.stream()
            .flatMap(chain -> chain.subList(from, length).stream())
            .toArray(double[][]::new),
        chains.size(),
        false);
  }
}
