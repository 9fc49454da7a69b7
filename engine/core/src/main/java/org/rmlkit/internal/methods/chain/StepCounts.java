package org.rmlkit.internal.methods.chain;

import org.jspecify.annotations.Nullable;

/** What a number of steps came to. */
public final class StepCounts {
  private long steps;
  private long proposals;
  private long accepted;
  private long stalled;
  private long probes;
  private long failedProbes;

  void add(Kernel.@Nullable Proposal proposal, Kernel.Probe probe) {
    steps++;
    if (proposal != null) {
      proposals++;
      accepted += proposal.accepted() ? 1 : 0;
      stalled += proposal.stalled() ? 1 : 0;
    }
    probes += probe == Kernel.Probe.NONE ? 0 : 1;
    failedProbes += probe == Kernel.Probe.FAILED ? 1 : 0;
  }

  void add(StepCounts more) {
    steps += more.steps;
    proposals += more.proposals;
    accepted += more.accepted;
    stalled += more.stalled;
    probes += more.probes;
    failedProbes += more.failedProbes;
  }

  public long steps() {
    return steps;
  }

  /** Returns the steps at which the chain did not rest. */
  public long proposals() {
    return proposals;
  }

  public long accepted() {
    return accepted;
  }

  /** Returns the proposals whose solve stalled. */
  public long stalled() {
    return stalled;
  }

  /** Returns the share of the proposals that was accepted. */
  public double acceptance() {
    return accepted / Math.max(1.0, (double) proposals);
  }

  /** Returns the share of the tries near the chains at which the model failed. */
  double failedShare() {
    return failedProbes / Math.max(1.0, (double) probes);
  }
}
