package org.rmlkit.plugins.external;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.rmlkit.plugins.external.process.Platform;
import org.rmlkit.plugins.external.process.WindowsPlatform;
import org.rmlkit.spi.ForwardModel;

/** The choices for Windows, driven from here with scripts that have the names of its programs. */
class WindowsTest extends ModelTestBase {
  @BeforeEach
  void pretend() throws IOException {
    // Takes off the outer quotes, as cmd.exe does with /s.
    Path shell =
        script(
            "windows/cmd.exe",
            "[ \"$1 $2 $3\" = '/d /s /c' ] || exit 9; line=${4#\\\"}; PATH=$PATH:. exec sh -c \"${line%\\\"}\"");
    platform =
        new WindowsPlatform(
            Map.of(
                "Path",
                "C:\\nowhere;" + base.resolve("windows") + ";" + base.resolve("tools"),
                "ComSpec",
                shell.toString(),
                "SystemRoot",
                base.resolve("windows").toString()));
  }

  @Test
  void programsAreFoundOnPathWithoutTheirExtension() throws IOException {
    script("tools/mf6", "exit 1");
    script("tools/mf6.exe", ANSWER);
    for (String name : List.of("mf6", "mf6.exe")) {
      ForwardModel model = model("command", List.of(name));
      values(run(model));
      assertThat(model.fingerprintParts()).containsKey(name);
    }
    assertThat(model("command", List.of("cmd")).fingerprintParts()).doesNotContainKey("cmd");
  }

  @Test
  void aProgramBesideTheProblemIsFoundWithoutItsExtensionAndByBackslashes() throws IOException {
    script("model.bat", ANSWER);
    script("bin/solve.exe", ANSWER);
    script("tools/model.exe", "exit 1");
    for (Object command : List.of("model", ".\\model", "bin\\solve", List.of("bin\\solve.exe"))) {
      values(run(model("command", command)));
    }
    assertThat(shell("model && bin\\solve deck").fingerprintParts())
        .containsKeys("model.bat", "bin/solve.exe");
    script("forward.py", "");
    assertThatThrownBy(() -> model("command", List.of("forward.py")))
        .hasMessageContaining("Name its interpreter");
  }

  @Test
  void aShellLineGoesToCmdAndAFailedRunGetsABatchFile() {
    values(run(shell("test \"a b\" = \"a b\" && " + ANSWER)));
    assertThat(failure(run(shell("exit 3", "environment", Map.of("SHARE", "50%")))))
        .contains("exited with status 3", "rmlkit-run.cmd")
        .doesNotContain(": sh ");
    assertThat(state.resolve("failed/1/rmlkit-run.cmd"))
        .content()
        .contains(
            "set \"SHARE=50%%\"\r\n",
            "del /q outputs.json", "cmd /d /s /c \"exit 3\" || exit /b\r\n");
  }

  @Test
  void aVariableKeepsTheSpellingThatWindowsGaveIt() throws IOException {
    script("driver.bat", "echo \"$Path\" > \"$BASE/seen\"; echo 1 2 > \"$2\"");
    values(
        run(
            model(
                "command",
                List.of("driver"),
                "protocol",
                "dakota",
                "environment",
                Map.of("BASE", base.toString(), "PATH", "D:\\mf"))));
    assertThat(read("seen")).isEqualTo(".;" + base + ";D:\\mf\n");
  }

  @Test
  void linksNeedNoPrivilege() throws IOException {
    write("big/sub/grid", "1");
    ForwardModel model =
        shell("test ! -L big && test -s big/sub/grid && " + ANSWER, "links", List.of("big"));
    values(run(model));
    values(run(model));
    assertThat(read("big/sub/grid")).isEqualTo("1");
  }

  @Test
  void statusesMeanWhatTheyDoOnWindows() {
    assertThat(
            Stream.of(9009, 0xC000013A, 0xC0000005)
                .map(status -> platform.ending(status).orElseThrow().kind()))
        .containsExactly(
            Platform.Ending.Kind.NOT_RUN,
            Platform.Ending.Kind.KILLED,
            Platform.Ending.Kind.CRASHED);
    assertThat(failure(run(shell("exit 137")))).contains("exited with status 137");
  }
}
