package org.rmlkit.plugins.external.slurm;

import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;

/** Decides which of rmlkit's own environment variables Slurm's commands, and so our jobs, get. */
final class SlurmVariables {
  /** What describes a job that rmlkit itself runs in. */
  private static final Pattern OF_A_JOB =
      Pattern.compile("SLURMD?_.*|SBATCH_MEM_BIND.*|SRUN_DEBUG");

  /** Those among them that Slurm never sets: they are the user's or the site's settings. */
  private static final Pattern SETTINGS =
      Pattern.compile(
          "SLURM_(CONF|CONF_SERVER|JWT|CLUSTERS|ACCOUNT|PARTITION|QOS|RESERVATION|HINT|MPI_TYPE)");

  /** What a job or a step gets from Slurm's plugins, and a user may also set outside one. */
  private static final Pattern OF_A_NODE =
      Pattern.compile(
          "(CUDA|ROCR)_VISIBLE_DEVICES|GPU_DEVICE_ORDINAL|ZE_AFFINITY_MASK|PMIX?_.*|TMPDIR");

  /** These would filter what squeue shows and what scancel cancels, or make sbatch wait. */
  private static final Pattern DISTURBING =
      Pattern.compile("SQUEUE_.*|SCANCEL_.*|SBATCH_(WAIT|ARRAY_INX)");

  private SlurmVariables() {}

  /** Cleans an environment, in which the model's own variables stay unless they would disturb. */
  static void clean(Map<String, String> variables, Set<String> ownNames) {
    boolean insideJob = variables.containsKey("SLURM_JOB_ID");
    variables
        .keySet()
        .removeIf(
            name ->
                DISTURBING.matcher(name).matches()
                    || (!ownNames.contains(name)
                        && !SETTINGS.matcher(name).matches()
                        && (OF_A_JOB.matcher(name).matches()
                            || (insideJob && OF_A_NODE.matcher(name).matches()))));
    // Only sbatch reads the first. All the commands read the second, which in sbatch wins.
    String clusters = variables.get("SBATCH_CLUSTERS");
    if (clusters != null) {
      variables.putIfAbsent("SLURM_CLUSTERS", clusters);
    }
  }
}
