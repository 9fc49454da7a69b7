package org.rmlkit.plugins.external.slurm;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class SlurmVariablesTest {
  private static Set<String> passedOn(String... names) {
    Map<String, String> variables = new HashMap<>();
    Stream.of(names).forEach(name -> variables.put(name, "1"));
    SlurmVariables.clean(variables, Set.of("SLURM_CPU_BIND"));
    return variables.keySet();
  }

  @Test
  void nothingOfAnOuterJobIsPassedOn() {
    assertThat(
            passedOn(
                "SLURM_JOB_ID",
                "SLURM_ARRAY_TASK_ID",
                "SLURM_MEM_PER_CPU",
                "SLURMD_NODENAME",
                "CUDA_VISIBLE_DEVICES",
                "TMPDIR",
                "PMI_RANK",
                "SQUEUE_STATES"))
        .isEmpty();
  }

  @Test
  void theUsersAndTheSitesSettingsArePassedOn() {
    String[] names = {"SLURM_CONF", "SBATCH_ACCOUNT", "SLURM_CPU_BIND", "TMPDIR", "PATH"};
    assertThat(passedOn(names)).containsOnly(names);
  }
}
