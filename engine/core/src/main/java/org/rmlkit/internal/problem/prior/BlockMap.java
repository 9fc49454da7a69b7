package org.rmlkit.internal.problem.prior;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.rmlkit.spi.Transform;

/**
 * A gaussianMap in which some groups of entries are correlated, and some entries are tied. z holds
 * the independent entries first, then each block's variables.
 */
public final class BlockMap implements GaussianMap {
  /**
   * Entries of x that are mixed among themselves.
   *
   * @param gaussianMap gives one y for each of the entries, in their order
   */
  public record Block(int[] entries, GaussianMap gaussianMap) {}

  private record Tie(int entry, int leader, double sign) {}

  private final int entryCount;
  private final int[] independentEntries;
  private final List<Block> blocks;
  private final List<Tie> ties;
  private final int dimension;

  private BlockMap(List<Transform> transforms, List<Block> blocks, List<Tie> ties) {
    BitSet taken = new BitSet();
    blocks.forEach(block -> Arrays.stream(block.entries()).forEach(taken::set));
    ties.forEach(tie -> taken.set(tie.entry()));
    this.entryCount = transforms.size();
    this.independentEntries =
        IntStream.range(0, entryCount)
            .filter(entry -> !taken.get(entry) && !transforms.get(entry).isConstant())
            .toArray();
    this.blocks = List.copyOf(blocks);
    this.ties = ties;
    this.dimension =
        independentEntries.length
            + blocks.stream().mapToInt(block -> block.gaussianMap().dimension()).sum();
  }

  public static GaussianMap of(List<Transform> transforms, List<Block> blocks) {
    List<Tie> ties =
        IntStream.range(0, transforms.size())
            .boxed()
            .<Tie>mapMulti(
                (entry, found) -> {
                  if (transforms.get(entry) instanceof Tied tied) {
                    found.accept(new Tie(entry, tied.leader(), tied.sign()));
                  }
                })
            .toList();
    return blocks.isEmpty() && ties.isEmpty()
        ? new IndependentMap(transforms)
        : new BlockMap(transforms, blocks, ties);
  }

  @Override
  public int dimension() {
    return dimension;
  }

  @Override
  public double[] apply(double[] independent) {
    double[] perEntry = new double[entryCount];
    scatter(independent, independentEntries, perEntry);
    int start = independentEntries.length;
    for (Block block : blocks) {
      int end = start + block.gaussianMap().dimension();
      double[] mixed = block.gaussianMap().apply(Arrays.copyOfRange(independent, start, end));
      scatter(mixed, block.entries(), perEntry);
      start = end;
    }
    for (Tie tie : ties) {
      perEntry[tie.entry()] = tie.sign() * perEntry[tie.leader()];
    }
    return perEntry;
  }

  @Override
  public double[] applyTransposed(double[] perEntry) {
    double[] summed = ties.isEmpty() ? perEntry : perEntry.clone();
    for (Tie tie : ties) {
      summed[tie.leader()] += tie.sign() * perEntry[tie.entry()];
    }
    return byBlock(summed, GaussianMap::applyTransposed);
  }

  /** Tied entries are left to follow. */
  @Override
  public double[] nearestPreimage(double[] perEntry) {
    double[] independent = byBlock(perEntry, GaussianMap::nearestPreimage);
    Arrays.setAll(independent, i -> Double.isNaN(independent[i]) ? 0 : independent[i]);
    return independent;
  }

  /** Goes from entries to coordinates: unchanged for the independent ones, and else by a block. */
  private double[] byBlock(double[] perEntry, BiFunction<GaussianMap, double[], double[]> step) {
    double[] independent = gather(perEntry, independentEntries, dimension);
    int start = independentEntries.length;
    for (Block block : blocks) {
      double[] part =
          step.apply(
              block.gaussianMap(), gather(perEntry, block.entries(), block.entries().length));
      System.arraycopy(part, 0, independent, start, part.length);
      start += part.length;
    }
    return independent;
  }

  private static void scatter(double[] values, int[] entries, double[] perEntry) {
    for (int i = 0; i < entries.length; i++) {
      perEntry[entries[i]] = values[i];
    }
  }

  private static double[] gather(double[] perEntry, int[] entries, int length) {
    double[] values = new double[length];
    for (int i = 0; i < entries.length; i++) {
      values[i] = perEntry[entries[i]];
    }
    return values;
  }
}
