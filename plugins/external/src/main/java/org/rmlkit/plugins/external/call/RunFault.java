package org.rmlkit.plugins.external.call;

import java.io.IOException;
import org.rmlkit.spi.Outcome;

/** Why one run gave no result. */
public final class RunFault extends Exception {
  private static final long serialVersionUID = 1;

  private final String kind;
  private final String details;
  private final boolean incomplete;

  private RunFault(String kind, String details, boolean incomplete) {
    super(details.isBlank() ? kind : kind + "\n" + details.strip());
    this.kind = kind;
    this.details = details;
    this.incomplete = incomplete;
  }

  /** The model fails at this x. The host groups faults by kind, so it holds nothing of one run. */
  public static RunFault failed(String kind, String details) {
    return new RunFault(kind, details, false);
  }

  /** The run says nothing about x. */
  public static RunFault incomplete(String kind, String details) {
    return new RunFault(kind, details, true);
  }

  public static RunFault cancelled() {
    return incomplete("cancelled", "");
  }

  public static RunFault unwritable(IOException cause) {
    return incomplete("the run's folder could not be written", cause.toString());
  }

  public RunFault with(String moreDetails) {
    return new RunFault(kind, (details.strip() + "\n" + moreDetails).strip(), incomplete);
  }

  public RunFault asIncomplete(String newKind) {
    return new RunFault(newKind, kind + "\n" + details, true);
  }

  public boolean isCancellation() {
    return incomplete && kind.equals("cancelled");
  }

  public Outcome outcome() {
    String reason = String.valueOf(getMessage());
    return incomplete ? Outcome.incomplete(reason) : Outcome.failure(reason);
  }
}
