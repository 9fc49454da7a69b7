package org.rmlkit.internal.methods.mixture;

import java.util.List;
import java.util.stream.Stream;
import org.rmlkit.internal.algebra.RandomStream;
import org.rmlkit.internal.algebra.ScrambledSobol;
import org.rmlkit.internal.methods.proposal.ProposalDensity;
import org.rmlkit.internal.target.Factor;

/**
 * A frozen proposal, one source for each factor, and the sequence of its draws. The layers are
 * chosen by stratification, and each has quasi-random points of its own.
 */
final class FrozenProposal {
  /** Where a draw comes from: for each factor, the layer and the place in that layer's sequence. */
  record Ticket(long index, int[] layers, long[] places) {}

  private final List<Factor> factors;
  private final List<ProposalDensity> sources;
  private final long seed;
  private final long[][] issuedByLayer;
  private long issued;

  FrozenProposal(List<Factor> factors, List<ProposalDensity> sources, long seed) {
    this.factors = factors;
    this.sources = sources;
    this.seed = seed;
    issuedByLayer = sources.stream().map(m -> new long[m.layerCount()]).toArray(long[][]::new);
  }

  List<ProposalDensity> sources() {
    return sources;
  }

  /** Returns how many tickets have been given out. */
  long issued() {
    return issued;
  }

  List<Ticket> nextTickets(int count) {
    sources.forEach(source -> source.prepare(issued + count));
    return Stream.generate(this::nextTicket).limit(count).toList();
  }

  private Ticket nextTicket() {
    double[] uniforms = new ScrambledSobol(seed).uniforms(issued, sources.size());
    int[] layers = new int[sources.size()];
    long[] places = new long[sources.size()];
    for (int f = 0; f < layers.length; f++) {
      layers[f] = sources.get(f).layer(uniforms[f]);
      places[f] = issuedByLayer[f][layers[f]]++;
    }
    return new Ticket(issued++, layers, places);
  }

  /** Returns a ticket's z. What no factor covers is drawn from the prior. */
  double[] position(Ticket ticket, int dimension) {
    double[] position = RandomStream.of(seed, "uninformed", ticket.index).normals(dimension);
    for (int f = 0; f < factors.size(); f++) {
      long layerSeed = RandomStream.derive(RandomStream.derive(seed, -1L - f), ticket.layers[f]);
      double[] coordinates =
          sources.get(f).draw(ticket.layers[f], new ScrambledSobol(layerSeed), ticket.places[f]);
      factors.get(f).assign(position, coordinates);
    }
    return position;
  }

  boolean isBulk(Ticket ticket) {
    boolean bulk = true;
    for (int f = 0; f < factors.size(); f++) {
      bulk &= sources.get(f).isBulk(ticket.layers[f], ticket.places[f]);
    }
    return bulk;
  }

  /** Returns each factor's log density at its coordinates. */
  double[] logDensities(double[][] coordinates) {
    double[] logs = new double[sources.size()];
    for (int f = 0; f < logs.length; f++) {
      logs[f] = sources.get(f).logDensity(coordinates[f]);
    }
    return logs;
  }
}
