package org.rmlkit.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.rmlkit.internal.cli.Ending.rmlkit;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.rmlkit.internal.plugin.PluginRegistry;
import org.rmlkit.internal.problem.ProblemDefinition;
import org.rmlkit.internal.reading.ProblemReader;

/** A small PEST set-up whose model copies its input, so that each observation shows a parameter. */
record PestSetUp(Path folder) {
  static final String CLASSIC =
      """
      pcf
      * control data
      restart estimation
      4 4 1 0 1
      1 1 double point
      * parameter data
      K   log   factor   2    0.02 200  g 1 0 1
      no  none  relative 1    -3   5    g 2 10 1
      kz  tied  factor   0.5  0.1  1    g 1 0.25 1
      top fixed factor   7D0  0    1    g 1 0 1
      kz k
      * observation data
      o1  2.5  10   head
      o2  12   0.5  head
      -o3 0.8  0    head
      o4  7    0    head
      * model command line
      cat model.in > model.out
      * model input/output
      model.tpl model.in
      model.ins model.out
      """;

  static PestSetUp in(Path folder) throws IOException {
    PestSetUp setUp = new PestSetUp(folder);
    setUp.write(
        "model.tpl", "ptf $\n$k            $ $no           $\n$kz           $ $top          $\n");
    setUp.write("model.ins", "pif ~\nl1 !o1! !o2!\nl1 !-o3! !o4!\n");
    setUp.write("case.pst", CLASSIC);
    return setUp;
  }

  static ProblemDefinition read(Path imported) {
    return ProblemReader.read(
        imported.resolve("problem.yaml"), List.of(), PluginRegistry.load(List.of()));
  }

  void write(String name, String text) throws IOException {
    Files.createDirectories(folder.resolve(name).getParent());
    Files.writeString(folder.resolve(name), text);
  }

  Ending importTo(Path target) {
    return rmlkit("import", folder.resolve("case.pst").toString(), "--out", target.toString());
  }

  /** Imports a control file that must give a problem ready to run, and returns what is printed. */
  String importWell(String controlFile, Path target) throws IOException {
    write("case.pst", controlFile);
    Ending ending = importTo(target);
    assertThat(ending.err()).isEmpty();
    assertThat(ending.status()).isZero();
    return ending.out();
  }
}
