package org.rmlkit.internal.cli;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.rmlkit.internal.cli.Ending.rmlkit;
import static org.rmlkit.internal.cli.PestSetUp.CLASSIC;
import static org.rmlkit.internal.cli.PestSetUp.read;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.rmlkit.internal.algebra.Vectors;
import org.rmlkit.internal.pest.PestImport;
import org.rmlkit.internal.problem.Forecast;
import org.rmlkit.internal.problem.observations.Observations;
import org.rmlkit.internal.problem.prior.Prior;
import org.rmlkit.spi.InvalidInputException;

/** An imported set-up has the priors, data and readings that it has in PEST++. */
@DisabledOnOs(value = OS.WINDOWS, disabledReason = "The model needs a POSIX shell.")
class ImportMeaningTest {
  private static final String UNBOUNDED = CLASSIC + "++ies_enforce_bounds(F)\n";
  private static final String EXTERNAL =
      CLASSIC.replaceFirst(
          "(?s)\\* parameter data.*(?=\\* model command)",
          "* parameter data external\npar.txt sep w\n* observation data external\nobs.csv\n");
  private static final String PARAMETERS =
      """
      parnme partrans parchglim parval1 parlbnd parubnd pargp scale offset dercom mean extra
      k log factor 2 0.02 200 g 1 0 1 20 x
      no none factor 1 -3 5 g 1 0 1 6 x
      kz none factor 1 -3 5 g 1 0 1  x
      top fixed factor 7 0 9 g 1 0 1  x
      """;

  @TempDir Path scratch;
  private PestSetUp setUp;
  private Path target;

  @BeforeEach
  void writeSetUp() throws IOException {
    setUp = PestSetUp.in(scratch.resolve("case/pest"));
    target = scratch.resolve("imported");
    setUp.write("par.txt", PARAMETERS);
    setUp.write(
        "obs.csv",
        """
        obsnme,obsval,weight,obgnme,less_than,greater_than
        o1,2.5,10,l_head,,
        #o0,1,1,head,,
        o2,12,2,head,,11
        -o3,0,0.25,head,7,1
        o4,7,1,head,9,
        """);
  }

  private List<String> evaluate(String... options) {
    Ending ending =
        rmlkit(
            Stream.concat(
                    Stream.of("eval", target.resolve("problem.yaml").toString()),
                    Stream.of(options))
                .toArray(String[]::new));
    assertThat(ending.status()).as(ending.err()).isZero();
    return ending.out().lines().skip(1).toList();
  }

  /** Writes a matrix whose rows and columns have these names, in one of PEST++'s layouts. */
  private String writeMatrix(
      String layout, List<String> rows, List<String> columns, double[][] cells) throws IOException {
    if (layout.equals("csv")) {
      StringBuilder text = new StringBuilder("," + String.join(",", columns) + "\r\n");
      for (int i = 0; i < cells.length; i++) {
        text.append(rows.get(i));
        Arrays.stream(cells[i]).forEach(cell -> text.append(",").append(cell));
        text.append("\r\n");
      }
      setUp.write("matrix.csv", text.toString());
      return "matrix.csv";
    }
    ByteBuffer bytes = ByteBuffer.allocate(4000).order(ByteOrder.LITTLE_ENDIAN);
    if (layout.equals("dense")) {
      bytes.putInt(0).putInt(-columns.size()).putInt(-columns.size());
      columns.forEach(name -> bytes.putInt(name.length()));
      columns.forEach(name -> bytes.put(name.getBytes(US_ASCII)));
      for (int i = 0; i < cells.length; i++) {
        bytes.putInt(rows.get(i).length()).put(rows.get(i).getBytes(US_ASCII));
        Arrays.stream(cells[i]).forEach(bytes::putDouble);
      }
    } else {
      boolean classic = layout.equals("classic");
      int sign = classic ? -1 : 1;
      bytes
          .putInt(sign * columns.size())
          .putInt(sign * rows.size())
          .putInt(rows.size() * columns.size());
      for (int i = 0; i < rows.size(); i++) {
        for (int j = 0; j < columns.size(); j++) {
          (classic ? bytes.putInt(j * rows.size() + i + 1) : bytes.putInt(i).putInt(j))
              .putDouble(cells[i][j]);
        }
      }
      columns.forEach(
          name -> bytes.put((classic ? "%-12s" : "%-200s").formatted(name).getBytes(US_ASCII)));
      rows.forEach(
          name -> bytes.put((classic ? "%-20s" : "%-200s").formatted(name).getBytes(US_ASCII)));
    }
    Files.write(
        setUp.folder().resolve("matrix.jcb"), Arrays.copyOf(bytes.array(), bytes.position()));
    return "matrix.jcb";
  }

  @ParameterizedTest
  @ValueSource(strings = {"classic", "extended", "dense", "csv"})
  void parcovIsReadInEveryLayout(String layout) throws IOException {
    List<String> names = List.of("NO", "k");
    String file = writeMatrix(layout, names, names, new double[][] {{4, 0.9}, {0.9, 0.25}});
    setUp.importWell(UNBOUNDED + "++parcov(" + file + ")", target);

    double[] values = read(target).prior().toPhysical(new double[] {1, 0});
    assertThat(Math.log10(values[0] / 2)).isCloseTo(0.5, within(1e-12));
    assertThat(values[1]).isCloseTo(1 + 2 * 0.9, within(1e-12));
  }

  @ParameterizedTest
  @ValueSource(strings = {"classic", "extended", "dense", "csv"})
  void aPriorEnsembleGivesItsMeanAndCovariance(String layout) throws IOException {
    String file =
        writeMatrix(
            layout,
            List.of("0", "1", "base"),
            List.of("top", "no", "K"),
            new double[][] {{7, 0, 1}, {7, 4, 100}, {7, 2, 10}});

    assertThat(setUp.importWell(UNBOUNDED + "++ies_par_en(" + file + ")", target))
        .contains("mean and covariance of the 3 members");
    // The members lie on the line no = 2 log10 k, around k = 10 with an sd of one decade.
    Prior prior = read(target).prior();
    double variance = 0;
    for (int j = 0; j < prior.dimension(); j++) {
      double[] values = prior.toPhysical(Vectors.unit(prior.dimension(), j));
      assertThat(values[1]).isCloseTo(2 * Math.log10(values[0]), within(1e-9));
      variance += Math.pow(Math.log10(values[0]) - 1, 2);
    }
    assertThat(variance).isCloseTo(1, within(1e-9));
  }

  @ParameterizedTest
  @ValueSource(strings = {"classic", "extended", "dense"})
  void aDamagedBinaryMatrixEndsInAProblemOrAMessage(String layout) throws IOException {
    List<String> names = List.of("no", "k");
    Path file =
        setUp
            .folder()
            .resolve(writeMatrix(layout, names, names, new double[][] {{4, 0.9}, {0.9, 0.25}}));
    byte[] sound = Files.readAllBytes(file);
    setUp.write("case.pst", CLASSIC + "++parcov(matrix.jcb)");
    Random random = new Random(3);
    int refused = 0;
    for (int trial = 0; trial < 150; trial++) {
      byte[] bytes =
          Arrays.copyOf(sound, trial % 3 == 0 ? 1 + random.nextInt(sound.length) : sound.length);
      bytes[random.nextInt(Math.min(40, bytes.length))] = (byte) random.nextInt();
      Files.write(file, bytes);
      try {
        assertThat(PestImport.of(setUp.folder().resolve("case.pst"), target).files()).isNotEmpty();
      } catch (InvalidInputException refusal) {
        assertThat(refusal).hasMessageMatching("(?s).*\\.(pst|jcb)[,:].*");
        refused++;
      }
    }
    assertThat(refused).isPositive();
  }

  @Test
  void thePriorLiesAroundAMeanThatIsWithinTheBounds() throws IOException {
    assertThat(setUp.importWell(EXTERNAL + "++ies_enforce_bounds(0)", target))
        .containsPattern("'mean' outside the bounds.*: no\\.");

    assertThat(read(target).prior().toPhysical(new double[3]))
        .containsExactly(new double[] {20, 1, 1, 7}, within(1e-12));
  }

  @Test
  void inequalitiesAreCensoredValues() throws IOException {
    setUp.importWell(EXTERNAL, target);

    Observations data = read(target).observations();
    assertThat(data.fittedRows()).hasSize(4);
    assertThat(target.resolve("observations.csv"))
        .hasContent(
            """
        name,value,sd,group,obsval
        o1,<2.5,0.1,l_head,2.5
        o2,>11,0.5,head,12
        '-o3,4,4.35889894354067,head,0
        o4,<9,1,head,7
        """);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "1 1.5 0 0\n1.5 9 0 0\n0 0 1 0\n0 0 0 1",
        "2 2 1\n9 1.5 1.5 1\n* row and column names\no2\no1"
      })
  void aGroupsCovarianceFileGivesItsErrors(String matrix) throws IOException {
    setUp.write("head.cov", matrix);
    setUp.importWell(CLASSIC + "* observation groups\nhead head.cov\n", target);

    assertThat(target.resolve("covariance.csv")).hasContent("1,1.5\n1.5,9\n");
  }

  @Test
  void priorInformationIsObservedAndRegularisationIsNot() throws IOException {
    String printed =
        setUp.importWell(
            CLASSIC
                + """
        * prior information
        pi1 2.0 * log(k) - 0.5 * NO
        & = 0.3 5.0 knowledge
        pi2 1.0 * log(k) = 0 1.0 regul_k
        pi3 1.0 * no + 2 = 0 1.0 cost
        ++opt_obj_func(pi3)
        """,
            target);

    assertThat(printed).containsPattern("Regularisation.*: regul_k\\.");
    assertThat(target.resolve("observations.csv"))
        .content()
        .contains("pi1,0.3,0.2,knowledge")
        .doesNotContain("pi2", "pi3");
    assertThat(evaluate("--at", "K=100", "--at", "no=3")).endsWith("pi1,2.5");
  }

  @Test
  void forecastsAndGroupsAreSet() throws IOException {
    setUp.importWell(CLASSIC + "++forecasts(O4)", target);

    assertThat(read(target).forecasts()).extracting(Forecast::row).containsExactly(3);
    assertThat(read(target).observations().groups().names()).containsExactly("head");
  }

  @Test
  void wDoesNotStopAtACommaAsInPestPlusPlus() throws IOException {
    setUp.write(
        "model.tpl",
        "ptf $\n1,5 $k            $ $no           $\n$kz           $ $top          $\n");
    setUp.write("model.ins", "pif ~\nl1 w !o1! !o2!\nl1 !-o3! !o4!\n");
    setUp.importWell(CLASSIC, target);

    assertThat(evaluate("--at", "K=8")).startsWith("o1,8.0");
  }

  @Test
  void paddedCountsBareExponentsAndAStartOutsideTheBoundsAreTaken() throws IOException {
    String printed =
        setUp.importWell(
            CLASSIC.replace("4 4 1", "000000000004 000000000004 1").replace("0.02 200", "3 2.0+2"),
            target);

    assertThat(printed).containsPattern("outside the bounds, for: K\\.");
    assertThat(target.resolve("problem.yaml")).content().contains("min: 3, max: 200");
  }

  @ParameterizedTest
  @ValueSource(strings = {"imported", "case/study", "case/pest/study"})
  void modelFilesMayLieAboveTheControlFile(String place) throws IOException {
    target = scratch.resolve(place);
    setUp.write("../model/run.sh", "cat ../model/model.in > ../model.out");
    setUp.importWell(
        CLASSIC
            .replace("cat model.in > model.out", "sh ../model/run.sh")
            .replace("tpl model.in", "tpl ..\\model\\model.in")
            .replace("ins model.out", "ins ../model.out"),
        target);

    assertThat(evaluate("--at", "K=8")).startsWith("o1,8.0");
    assertThat(scratch.resolve("case/model.out")).doesNotExist();
  }
}
