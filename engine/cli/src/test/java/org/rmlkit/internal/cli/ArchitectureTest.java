package org.rmlkit.internal.cli;

import static com.tngtech.archunit.base.DescribedPredicate.describe;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.assignableTo;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.ArchConfiguration;
import com.tngtech.archunit.core.domain.JavaAccess;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaCodeUnit;
import com.tngtech.archunit.core.domain.JavaMember;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Executor;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.rmlkit.internal.methods.registry.Methods;
import org.rmlkit.internal.runs.Account;
import org.rmlkit.internal.runs.ModelRuns;
import org.rmlkit.spi.ForwardModel;

/** The rules of the layout, over every module that the command is made of. */
class ArchitectureTest {
  private static final String INTERNAL = "org.rmlkit.internal.";

  /** Each may use only those before it. */
  private static final List<String> STAGES =
      List.of(
          "algebra",
          "statistics",
          "table",
          "document",
          "field",
          "plugin",
          "answer",
          "runs",
          "problem",
          "target",
          "search",
          "emulation",
          "methods",
          "forecast",
          "diagnostics",
          "reading",
          "results",
          "report",
          "study",
          "check",
          "pest",
          "cli");

  private static final String[] PROMISED = {"org.rmlkit", "org.rmlkit.spi", "org.rmlkit.testkit"};

  private static JavaClasses all;

  @BeforeAll
  static void importClasses() {
    ArchConfiguration.get().setResolveMissingDependenciesFromClassPath(false);
    all =
        new ClassFileImporter()
            .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
            .importPackages("org.rmlkit");
  }

  private static String[] stages(List<String> names) {
    return names.stream().map(name -> INTERNAL + name + "..").toArray(String[]::new);
  }

  @Test
  void everyInternalPackageIsAStage() {
    classes()
        .that()
        .resideInAPackage(INTERNAL + ".")
        .should()
        .resideInAnyPackage(stages(STAGES))
        .because("a new package needs its place in STAGES and in docs/contributing.md")
        .check(all);
  }

  @Test
  void aStageUsesOnlyEarlierOnes() {
    for (int stage = 0; stage < STAGES.size() - 1; stage++) {
      noClasses()
          .that()
          .resideInAPackage(INTERNAL + STAGES.get(stage) + "..")
          .should()
          .dependOnClassesThat()
          .resideInAnyPackage(stages(STAGES.subList(stage + 1, STAGES.size())))
          .orShould()
          .dependOnClassesThat()
          .resideInAPackage("org.rmlkit")
          .check(all);
    }
  }

  @Test
  void onlyRunsCallTheModel() {
    Set<String> runs =
        Set.of("evaluate", "submit", "jacobian", "secondDerivatives", "adjoint", "tangent");
    noClasses()
        .that()
        .resideInAnyPackage("org.rmlkit", INTERNAL + ".")
        .and()
        .resideOutsideOfPackage(INTERNAL + "runs..")
        .should()
        .accessTargetWhere(
            describe(
                "a model is run",
                access ->
                    access.getTargetOwner().isAssignableTo(ForwardModel.class)
                        && runs.contains(access.getName())))
        .check(all);
  }

  /** A parallel stream over plain arithmetic is allowed: it starts no thread of its own. */
  @Test
  void theMathematicsHasNoFilesOrThreads() {
    noClasses()
        .that()
        .resideInAnyPackage(
            stages(
                List.of(
                    "algebra",
                    "statistics",
                    "target",
                    "search",
                    "emulation",
                    "methods",
                    "diagnostics")))
        .should()
        .dependOnClassesThat(
            resideInAPackage("java.nio.file..")
                .or(resideInAPackage("java.net.."))
                .or(describe("do input or output", ArchitectureTest::isInputOrOutput))
                .or(assignableTo(Thread.class))
                .or(assignableTo(Executor.class))
                .or(describe("make threads", type -> isNamed(type, "Executors", "ForkJoinPool"))))
        .check(all);
  }

  private static boolean isInputOrOutput(JavaClass type) {
    return type.getPackageName().equals("java.io") && !isNamed(type, "Serializable");
  }

  private static boolean isNamed(JavaClass type, String... names) {
    return List.of(names).contains(type.getSimpleName());
  }

  @Test
  void resultsAreMadeFromTheAnswerAlone() {
    noClasses()
        .that()
        .resideInAnyPackage(stages(List.of("results", "report")))
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(
            stages(
                List.of(
                    "runs",
                    "target",
                    "search",
                    "emulation",
                    "methods",
                    "diagnostics",
                    "reading",
                    "study")))
        .check(all);
  }

  @Test
  void methodsSeeTheTargetAndNotTheRuns() {
    noClasses()
        .that()
        .resideInAnyPackage(stages(List.of("search", "methods")))
        .should()
        .dependOnClassesThat(
            resideInAPackage(INTERNAL + "runs.*..")
                .or(assignableTo(ModelRuns.class))
                .or(assignableTo(Account.class)))
        .check(all);
  }

  @Test
  void onlyAutoAndTheRegistryKnowOtherMethods() {
    List<String> folders =
        Methods.BUNDLED.all().stream().map(method -> method.getClass().getPackageName()).toList();
    assertThat(folders).doesNotHaveDuplicates();
    for (String folder : folders) {
      noClasses()
          .that()
          .resideOutsideOfPackages(
              folder + "..", INTERNAL + "methods.auto", INTERNAL + "methods.registry")
          .should()
          .dependOnClassesThat()
          .resideInAPackage(folder + "..")
          .check(all);
    }
  }

  /**
   * A log density can come only from the data and their errors, or from the residuals. So nothing
   * else makes a point, applies the errors, or squares the residuals that it takes from a point.
   */
  @Test
  void onlyTheTargetWorksOutALogDensity() {
    Set<String> scoring = Set.of("Point.<init>", "Noise.whiten", "Noise.logDeterminant");
    noClasses()
        .that()
        .resideInAnyPackage(stages(STAGES.subList(STAGES.indexOf("search"), STAGES.size())))
        .should()
        .accessTargetWhere(describe("a run is scored", access -> scoring.contains(target(access))))
        .check(all);
    assertThat(
            all.stream()
                .flatMap(type -> type.getCodeUnits().stream())
                .filter(ArchitectureTest::squaresResiduals)
                .map(code -> code.getOwner().getPackageName())
                .distinct())
        .containsExactly(INTERNAL + "target");
  }

  private static boolean squaresResiduals(JavaCodeUnit code) {
    List<String> calls = code.getCallsFromSelf().stream().map(ArchitectureTest::target).toList();
    return calls.contains("Vectors.squaredNorm")
        && (calls.contains("Point.residual") || calls.contains("Factor.residual"));
  }

  @Test
  void theSpiNeedsTheJdkAlone() {
    classes()
        .that()
        .resideInAPackage("org.rmlkit.spi")
        .should()
        .onlyDependOnClassesThat()
        .resideInAnyPackage("java..", "org.rmlkit.spi")
        .check(all);
  }

  @Test
  void pluginsSeeNeitherTheEngineNorEachOther() {
    noClasses()
        .that()
        .resideInAnyPackage("org.rmlkit.plugins..", "org.rmlkit.testkit")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("org.rmlkit", INTERNAL + ".")
        .check(all);
    slices().matching("org.rmlkit.plugins.(*)..").should().notDependOnEachOther().check(all);
  }

  @Test
  void theEngineKnowsNoPlugin() {
    noClasses()
        .that()
        .resideOutsideOfPackage("org.rmlkit.plugins..")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("org.rmlkit.plugins..")
        .check(all);
  }

  @Test
  void onlyTheCommandPrintsOrExits() {
    Set<String> banned =
        Set.of("System.out", "System.err", "System.exit", "Runtime.exit", "Runtime.halt");
    noClasses()
        .that()
        .resideOutsideOfPackages(INTERNAL + "cli..", "org.rmlkit.examples..")
        .should()
        .accessTargetWhere(
            describe(
                "something is printed or the JVM is ended",
                access ->
                    banned.contains(target(access)) || access.getName().equals("printStackTrace")))
        .check(all);
  }

  @Test
  void theEngineHasNoUnseededRandomNumbers() {
    Set<String> banned = Set.of("Math.random", "StrictMath.random", "ThreadLocalRandom.current");
    noClasses()
        .that()
        .resideInAPackage(INTERNAL + ".")
        .should()
        .accessTargetWhere(describe("no seed is used", access -> banned.contains(target(access))))
        .check(all);
  }

  private static String target(JavaAccess<?> access) {
    return access.getTargetOwner().getSimpleName() + "." + access.getName();
  }

  @Test
  void whatIsPromisedNamesOnlyPromisedTypes() {
    List<String> packages = List.of(PROMISED);
    List<JavaClass> exported =
        all.stream()
            .filter(type -> packages.contains(type.getPackageName()))
            .filter(type -> type.getModifiers().contains(JavaModifier.PUBLIC))
            .toList();
    assertThat(exported).extracting(JavaClass::getSimpleName).contains("Posterior", "Plugin");
    assertThat(
            exported.stream()
                .flatMap(ArchitectureTest::typesInSignatures)
                .map(JavaClass::getBaseComponentType)
                .filter(type -> !type.isPrimitive() && !type.getName().startsWith("java."))
                .map(JavaClass::getPackageName)
                .distinct())
        .isSubsetOf(packages);
  }

  private static Stream<JavaClass> typesInSignatures(JavaClass type) {
    return Stream.concat(
        Stream.concat(type.getRawSuperclass().stream(), type.getRawInterfaces().stream()),
        type.getMembers().stream()
            .filter(ArchitectureTest::isVisible)
            .flatMap(member -> member.getAllInvolvedRawTypes().stream()));
  }

  private static boolean isVisible(JavaMember member) {
    return member.getModifiers().contains(JavaModifier.PUBLIC)
        || member.getModifiers().contains(JavaModifier.PROTECTED);
  }
}
