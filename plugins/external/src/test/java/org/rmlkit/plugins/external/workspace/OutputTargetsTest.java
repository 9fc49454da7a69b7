package org.rmlkit.plugins.external.workspace;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

class OutputTargetsTest {
  @TempDir Path folder;

  @Test
  @EnabledOnOs(OS.LINUX)
  void outputIsFollowedThroughPipesToTheFilesThatAreWritten() throws IOException {
    Path deck = Files.writeString(folder.resolve("deck"), "1");
    Process pipeline =
        new ProcessBuilder("sh", "-c", "sh -c 'echo $$; read line' | cat | tee -a tee.txt 3< deck")
            .directory(folder.toFile())
            .start();
    try {
      // Once this line has come through, every file on its way is open.
      String writer = pipeline.inputReader().readLine();
      OutputTargets targets = new OutputTargets(List.of(Path.of("/proc", writer, "fd/1")));
      assertThat(targets.include(folder.resolve("tee.txt"))).isTrue();
      assertThat(targets.include(deck)).isFalse();
    } finally {
      pipeline.getOutputStream().close();
    }
  }
}
