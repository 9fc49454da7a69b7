package org.rmlkit.internal.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;
import static org.rmlkit.internal.cli.Ending.rmlkit;
import static org.rmlkit.internal.cli.PestSetUp.CLASSIC;
import static org.rmlkit.internal.cli.PestSetUp.read;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.rmlkit.internal.pest.PestImport;
import org.rmlkit.internal.problem.prior.Prior;
import org.rmlkit.spi.ForwardModel;
import org.rmlkit.spi.InvalidInputException;

@DisabledOnOs(value = OS.WINDOWS, disabledReason = "The model needs a POSIX shell.")
class ImportCommandTest {
  private static final String VERSION_2 =
      """
      pcf version=2
      * control data keyword
      pestmode  estimation
      * parameter data external
      par.csv
      * observation data external
      obs.txt sep w missing_values ?
      * model command line
      cat model.in > model.out
      * model input external
      tpl.csv
      * model output external
      ins.txt sep w
      """;

  @TempDir Path scratch;
  private PestSetUp setUp;
  private Path target;

  @BeforeEach
  void writeSetUp() throws IOException {
    setUp = PestSetUp.in(scratch.resolve("pest"));
    target = scratch.resolve("imported");
    setUp.write(
        "par.csv",
        """
        name,transform,parchglim,parval1,parlbnd,parubnd,pargp,scale,offset,dercom,partied,standard_deviation
        K,log,factor,2,0.02,200,g,1,0,1,,
        no,none,relative,1,-3,5,g,2,10,1,,0
        kz,tied,factor,0.5,0.1,1,g,1,0.25,1,k,
        top,fixed,factor,7,,,g,1,0,1,,
        """);
    setUp.write(
        "obs.txt",
        """
        obsnme obsval weight obgnme standard_deviation
        o1 2.5 10 head ?
        o2 12 99 head 2
        -o3 0.8 0 head 1
        o4 7 0 head ?
        """);
    setUp.write("tpl.csv", "pest_file,model_file\n.\\MODEL.TPL,.\\model.in\n");
    setUp.write("ins.txt", "pest_file model_file\nmodel.ins model.out\n");
  }

  private String problem() throws IOException {
    return Files.readString(target.resolve("problem.yaml"));
  }

  @ParameterizedTest
  @ValueSource(strings = {CLASSIC, VERSION_2})
  void carriesOverPriorsErrorsAndTheModel(String controlFile) throws IOException {
    assertThat(setUp.importWell(controlFile, target))
        .contains("4 parameters and 4 observations, 2 of them fitted");
    // The bounds of K span four decades, so its sd is one decade.
    assertThat(problem())
        .contains(
            "{name: K, prior: {type: lognormal, median: 2, sigma: 2.30258509299405, min: 0.02, max: 200}}",
            "{name: \"no\", prior: {type: normal, mean: 1, sd: 2, min: -3, max: 5}}",
            "{name: kz, tied: {to: K, ratio: 0.25}}",
            "{name: top, prior: {type: fixed, value: 7}}");
    assertThat(target.resolve("observations.csv"))
        .hasContent(
            """
            name,value,sd,group,obsval
            o1,2.5,0.1,head,2.5
            o2,12,2,head,12
            '-o3,,,head,0.8
            o4,,,head,7
            """);
    assertEvaluates(target);
  }

  @ParameterizedTest
  @ValueSource(strings = {",", " "})
  void namesARowThatIsSkippedForItsHash(String separator) throws IOException {
    String table = "obsnme,obsval,weight,obgnme\n#o1,2.5,10,h\n# note\no2,12,1,h\n";
    setUp.write("obs.txt", table.replace(",", separator));
    setUp.write("model.ins", "pif ~\nl1 !dum! !o2!\n");
    String control =
        separator.equals(",") ? VERSION_2.replace("obs.txt sep w", "obs.txt") : VERSION_2;
    assertThat(setUp.importWell(control, target).replaceAll("\\s+", " "))
        .contains("1 observation", "Lines of obs.txt that start with #", ": line 2.");
  }

  private Optional<String> fingerprintOfImport(String controlFile, String folder)
      throws IOException {
    setUp.importWell(controlFile, scratch.resolve(folder));
    try (ForwardModel model =
        PestSetUp.read(scratch.resolve(folder)).model().open(Optional.empty(), line -> {})) {
      return model.fingerprint();
    }
  }

  @Test
  void anotherWeightOrBoundIsNoOtherModel() throws IOException {
    setUp.write("start.sh", "pestpp-ies case.pst\n");
    Optional<String> before = fingerprintOfImport(VERSION_2, "first");
    for (String table : List.of("obs.txt", "par.csv")) {
      String text = Files.readString(setUp.folder().resolve(table));
      setUp.write(table, text.replace("2.5 10", "2.5 5").replace(",200,", ",100,"));
    }
    setUp.write("copy.pst", VERSION_2);
    assertThat(fingerprintOfImport(VERSION_2 + "++ies_num_reals(9)\n", "second")).isEqualTo(before);
  }

  @Test
  void aFileOfPestsThatTheModelMentionsIsCopied() throws IOException {
    setUp.write("bin/post.py", "times = read('OBS.TXT')\n");
    setUp.importWell(VERSION_2.replace("cat model.in", "test -e case.pst && cat model.in"), target);
    assertThat(problem()).contains("pest/obs.txt", "pest/case.pst").doesNotContain("pest/par.csv");
    assertEvaluates(target);
  }

  /** The tie acts before SCALE and OFFSET. */
  private static void assertEvaluates(Path imported) {
    String problem = imported.resolve("problem.yaml").toString();
    assertThat(rmlkit("eval", problem, "--at", "K=8", "--at", "no=3").out().lines())
        .containsExactly("name,value", "o1,8.0", "o2,16.0", "'-o3,2.25", "o4,7.0");
  }

  @ParameterizedTest
  @ValueSource(strings = {".", "..", "new", "data/deep/new", "../else where/new", "../link/new"})
  void runsGetTheModelsFilesWhereverTheProblemLies(String place) throws IOException {
    Files.createSymbolicLink(
        scratch.resolve("link"), Files.createDirectories(scratch.resolve("far/away")));
    setUp.write(
        "data/copy.sh", "test ! -e case.3.par.csv && test ! -e new && cp model.in model.out");
    setUp.write("case.3.par.csv", "real_name,k\n");
    Path folder = setUp.folder().resolve(place).normalize();
    assertThat(
            setUp.importWell(
                CLASSIC.replace("cat model.in > model.out", "sh data/copy.sh"), folder))
        .contains("case.3.par.csv");
    assertEvaluates(folder);
  }

  @Test
  void readsWhatEditorsAndPyEmuAdd() throws IOException {
    setUp.importWell(CLASSIC, target);
    String untidy =
        "\ufeff"
            + CLASSIC
                .replace("* parameter data", "\n# A note\n*  Parameter Data  # another")
                .replace("log   factor", "LOG\tfactor")
                .replace("model.tpl model.in", "\"model.tpl\" 'model.in' # input")
                .replace("\n", "  \r\n")
            + "\u001a";
    setUp.importWell(untidy, scratch.resolve("again"));
    assertThat(scratch.resolve("again/problem.yaml")).hasContent(problem());
  }

  @Test
  void followsTheOptionsThatItKnows() throws IOException {
    setUp.importWell(
        CLASSIC
            + "++par_sigma_range(8) ++ies_enforce_bounds(False) # two\n++ # none\n"
            + "++additional_ins_delimiters(|)\n++overdue_giveup_minutes(2)\n",
        target);
    assertThat(problem())
        .contains("{type: normal, mean: 1, sd: 1}", "delimiters: \"|\"", "timeout: 120");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          spread.cov | 3 3 1/0.25 0 -0.6/0 9 0 -0.6/0 4/* row and column names/k/top/NO                       | -0.6
          spread.mat | 2 2 2/4 -6D-1 -0.6 0.25/* row names/no/k/* column names/no/k                            | -0.6
          spread.cov | 2 2 -1/0.25/4/* row and column names/k/no                                               | 0
          spread.unc | start standard_deviation/std_multiplier 2/# k/no 1/K 0.25/END STANDARD_DEVIATION        | 0
          spread.unc | START COVARIANCE_MATRIX/file "bare one.mat"/variance_multiplier 0.25/first_parameter k/last_parameter no/END COVARIANCE_MATRIX | 0.3
          spread.unc | START COVARIANCE_MATRIX/parameter_list_file names.txt/file 'bare one.mat'/variance_multiplier 0.25/END COVARIANCE_MATRIX       | 0.3
          """)
  void takesTheSpreadFromParcov(String file, String text, double correlation) throws IOException {
    setUp.write(file, text.replace('/', '\n'));
    setUp.write("bare one.mat", "2 2 1\n1 1.2\n1.2 16\n");
    setUp.write("names.txt", "k\nno\n");
    setUp.importWell(CLASSIC + "++parcov(" + file + ")\n++ies_enforce_bounds(false)\n", target);
    double[] values = read(target).prior().toPhysical(new double[] {1, 0});
    assertThat(Math.log10(values[0] / 2)).isCloseTo(0.5, within(1e-12));
    assertThat(values[1]).isCloseTo(1 + 2 * correlation, within(1e-12));
  }

  @Test
  void writesALargeCovarianceAsAMatrix() throws IOException {
    int size = 30;
    StringBuilder parameters = new StringBuilder();
    StringBuilder template = new StringBuilder("ptf $\n");
    StringBuilder values = new StringBuilder(size + " " + size + " 1\n");
    StringBuilder names = new StringBuilder("* row and column names\n");
    for (int i = 0; i < size; i++) {
      parameters.append("point_" + i + " none factor 0 -99 99 g 1 0 1\n");
      template.append("$point_" + i + "$\n");
      names.append("point_" + i + "\n");
      for (int j = 0; j < size; j++) {
        values.append(4 * Math.pow(0.5, Math.abs(i - j)) + "\n");
      }
    }
    setUp.write("model.tpl", template.toString());
    setUp.write("points.cov", values.append(names).toString());
    setUp.importWell(
        CLASSIC
                .replace("4 4 1", size + " 4 1")
                .replaceFirst("(?s)K .*kz k\n", parameters.toString())
            + "++parcov(points.cov)",
        target);
    Prior prior = read(target).prior();
    double[] first = new double[size];
    first[0] = 1;
    for (int i = 0; i < size; i++) {
      assertThat(prior.toPhysical(first)[i]).isCloseTo(2 * Math.pow(0.5, i), within(1e-8));
    }
  }

  @Test
  void takesTheErrorsFromObscov() throws IOException {
    setUp.write(
        "errors.cov", "3 3 1\n9 0 1.5\n0 1 0\n1.5 0 1\n* row and column names\no2\no4\no1\n");
    setUp.importWell(CLASSIC + "++obscov(errors.cov)\n", target);
    assertThat(problem()).contains("covariance: covariance.csv");
    assertThat(target.resolve("covariance.csv")).hasContent("1,1.5\n1.5,9\n");
  }

  @Test
  void listsWhatItLeavesBehind() throws IOException {
    String printed =
        setUp.importWell(
            CLASSIC.replace("0.5  head", "0.5  regul_head")
                + """
                * prior information
                pi1 1.0 * log(k)
                & = 0.3 1.0 regul
                * regularisation
                1 2
                ++forecasts(o4, o1,absent) ++ies_par_en(prior.csv)
                ++ies_num_reals(50)
                """,
            target);
    assertThat(printed)
        .containsPattern("Regularisation.*: regul_head, regul\\.")
        .containsPattern("prior ensemble.*missing.*: prior.csv\\.")
        .containsPattern("fitted too.*: o1\\.")
        .contains(
            "1 of them fitted",
            "no observations: absent.",
            "The sections: regularisation.",
            "The options: ies_num_reals.");
    printed
        .lines()
        .filter(line -> line.startsWith("- "))
        .forEach(note -> assertThat(target.resolve("problem.yaml")).content(UTF_8).contains(note));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          pcf          | ptf ~            | 1  | starts with the line 'pcf'
          4 4 1        | 3 4 1            | 4  | NPAR is 3
          log          | lg               | 7  | Did you mean 'log'
          0.02         | 0,02             | 7  | PARLBND is '0,02'
          0.02         | 0                | 7  | must be above zero
          0.02         | 300              | 7  | lies above PARUBND
          g 2 10       | g 0 10           | 8  | SCALE of 0
          g 2 10 1     | g                | 8  | has 7 fields
          top fixed    | k fixed          | 10 | duplicate
          kz k         | kz kk            | 11 | no parameter 'kk'
          kz k         | # none           | 9  | tied, but to nothing
          2.5  10      | 2.5 -1           | 13 | WEIGHT is -1
          o4           | O1               | 16 | duplicate
          model.tpl    | modl.tpl         | 20 | Did you mean 'model.tpl'
          tpl model.in | tpl /model.in    | 20 | not a relative path
          kz k         | kz k/++parcov x  | 12 | ++name(value)
          kz k         | kz k/++parcov(k.unc) | 12 | 'k.unc' lacks no
          """)
  void refusesWithTheLineAndWritesNothing(String right, String wrong, int line, String cause)
      throws IOException {
    setUp.write("k.unc", "START STANDARD_DEVIATION\nk 1\nEND STANDARD_DEVIATION\n");
    setUp.write("case.pst", CLASSIC.replace(right, wrong.replace("/++", "\n++")));
    Ending ending = setUp.importTo(target);
    assertThat(ending.status()).isEqualTo(2);
    assertThat(ending.err()).contains("case.pst, line " + line + ":", cause);
    assertThat(target).doesNotExist();
  }

  @Test
  void keepsAnEditedProblem() throws IOException {
    Files.writeString(Files.createDirectory(target).resolve("problem.yaml"), "mine");
    assertThat(setUp.importTo(target).status()).isEqualTo(2);
    assertThat(target.toFile().list()).containsExactly("problem.yaml");
    assertThat(problem()).isEqualTo("mine");
  }

  @Test
  void importsWhereTheSimulatorIsNotInstalled() throws IOException {
    setUp.write("case.pst", CLASSIC.replace("cat model.in > model.out", "no-such-simulator"));
    Ending ending = setUp.importTo(target);
    assertThat(ending.status()).isZero();
    assertThat(ending.err()).contains("Before it can run here", "no-such-simulator");
  }

  @Test
  void anyDamageEndsInAProblemOrAMessage() throws IOException {
    List<String> files = List.of("case.pst", "par.csv", "obs.txt", "all.unc", "one.cov");
    setUp.write("one.cov", "2 2 2\n1 0.5\n0.5 1\n* row names\nk\nno\n* column names\nk\nno\n");
    setUp.write(
        "all.unc",
        """
        START COVARIANCE_MATRIX
        file one.cov
        variance_multiplier 2
        END COVARIANCE_MATRIX
        START STANDARD_DEVIATION
        top 1
        END STANDARD_DEVIATION
        """);
    String[] scraps = {
      "", "\n", "0", "-1", "1e308", "1e-320", "*", "++", "\"\"", "'", "#", "tied", "k", "&", "/"
    };
    Random random = new Random(8);
    int imported = 0;
    for (int trial = 0; trial < 1000; trial++) {
      setUp.write("case.pst", (trial % 2 == 0 ? CLASSIC : VERSION_2) + "++parcov(all.unc)\n");
      String file = files.get(random.nextInt(files.size()));
      String sound = Files.readString(setUp.folder().resolve(file));
      List<String> pieces = new ArrayList<>(List.of(sound.split("(?<=[\\s,])|(?=[\\s,])", -1)));
      for (int change = random.nextInt(3); change >= 0; change--) {
        pieces.set(random.nextInt(pieces.size()), scraps[random.nextInt(scraps.length)]);
      }
      setUp.write(file, String.join("", pieces));
      try {
        assertThat(PestImport.of(setUp.folder().resolve("case.pst"), target).files())
            .containsKey("problem.yaml");
        imported++;
      } catch (InvalidInputException refusal) {
        assertThat(refusal).hasMessageMatching("(?s).*\\.(pst|csv|txt|unc|cov)[,:].*");
      }
      setUp.write(file, sound);
    }
    assertThat(imported).isBetween(1, 999);
  }

  @Test
  void importsThePublishedControlFile() throws IOException {
    Path published =
        Path.of(System.getProperty("rmlkit.checkout", "."))
            .resolve("../shared/formats/pest-files/tplins/pest.pst");
    assumeTrue(Files.exists(published), published + " is missing");
    Ending ending = rmlkit("import", published.toRealPath().toString(), "--out", target.toString());
    assertThat(ending.out()).contains("11 parameters and 21 observations, 2 of them fitted");
    assertThat(problem()).contains("command: [python, forward_run.py]");
    // The script is not published, but its output is.
    String command = "model.command=[cp, out1_copy.dat, out1.dat]";
    assertThat(rmlkit("eval", target.resolve("problem.yaml").toString(), "--set", command).out())
        .hasLineCount(1 + 21)
        .contains("dummy_obs,1.2345678998765433E8");
  }
}
