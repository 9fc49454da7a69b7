package org.rmlkit.plugins.external.call;

import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Path;
import java.util.regex.Pattern;
import org.rmlkit.spi.Outcome;

/** Why one run gave no result. */
public final class RunFault extends Exception {
  private static final long serialVersionUID = 1;

  private static final Pattern OUT_OF_SPACE =
      Pattern.compile(
          "No space left on device|[Dd]isk quota exceeded|not enough space on the disk");
  private static final String FULL_DISK = "the disk is full";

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

  public static boolean tellsOfFullDisk(String message) {
    return OUT_OF_SPACE.matcher(message).find();
  }

  public static RunFault unwritable(IOException cause) {
    if (tellsOfFullDisk(cause.toString())
        && cause instanceof FileSystemException failed
        && failed.getFile() != null) {
      return fullDisk(Path.of(failed.getFile()));
    }
    return incomplete("the run's folder could not be written", cause.toString());
  }

  public RunFault with(String moreDetails) {
    return new RunFault(kind, (details.strip() + "\n" + moreDetails).strip(), incomplete);
  }

  /** The host knows a full disk by this first line, and takes the path from the second. */
  public static RunFault fullDisk(Path folder) {
    return incomplete(FULL_DISK, folder.toString());
  }

  public RunFault asFullDisk(Path folder) {
    return kind.equals(FULL_DISK) ? this : fullDisk(folder).with(kind + "\n" + details);
  }

  public boolean isCancellation() {
    return incomplete && kind.equals("cancelled");
  }

  public Outcome outcome() {
    String reason = String.valueOf(getMessage());
    return incomplete ? Outcome.incomplete(reason) : Outcome.failure(reason);
  }
}
