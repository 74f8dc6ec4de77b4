package dev.cordwood.guards;

import static com.tngtech.archunit.base.DescribedPredicate.describe;
import static java.util.stream.Collectors.toSet;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.ArchConfiguration;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.io.IOException;
import java.lang.module.ModuleDescriptor;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/// Imports point one way, in all code that ships.
class LayeringTest {
  /// `device` is the part of `kernels/core` that users see.
  private static final Layers MODULES =
      new Layers(
          """
          cli                          -> server data learners trainer table engine kernels device
          server                       -> table engine
          data                         -> learners trainer table engine device
          spark                        -> trainer engine device
          spark.folder                 -> table engine
          buffers                      -> engine
          learners                     -> trainer engine kernels
          trainer                      -> engine kernels device
          table                        ->
          engine                       -> kernels device
          kernels.opencl kernels.cuda  -> kernels.device kernels device
          kernels.device               -> kernels device
          kernels device               -> kernels device
          """);

  /// The package `engine` holds the API, which the model and the readers name too.
  private static final Layers ENGINE =
      new Layers(
          """
          engine -> engine.cells engine.scoring engine.fields engine.inspect engine.importer engine.exporter \
              engine.importer.xgboost engine.cord engine.events engine.watch engine.io \
              engine.proof engine.surgery engine.model engine.labels
          engine.proof -> engine
          engine.cells -> engine engine.model
          engine.cord engine.exporter -> engine engine.pipeline engine.expression engine.json \
              engine.io engine.surgery engine.model engine.labels
          engine.watch -> engine.io
          engine.scoring -> engine engine.expression engine.counters engine.model engine.labels
          engine.fields engine.inspect -> engine engine.model engine.labels
          engine.counters -> engine.model engine.labels
          engine.importer -> engine.importer.mlflow engine.importer.ranklib engine.importer.solr \
              engine.importer.catboost engine.importer.irithyll \
              engine.importer.lightgbm engine.importer.onnx engine.importer.spark engine.importer.pmml \
              engine.importer.xgboost engine.cord engine.events engine.json engine.io engine.model
          engine.importer.mlflow -> engine engine.json engine.model
          engine.importer.ranklib -> engine.model
          engine.importer.solr -> engine.pipeline engine.expression engine.json engine.model
          engine.importer.spark -> engine engine.pipeline engine.expression engine.json engine.io engine.model
          engine.importer.catboost engine.importer.irithyll engine.importer.lightgbm \
              engine.importer.onnx engine.importer.xgboost \
              -> engine.pipeline engine.expression engine.json engine.io engine.model engine.labels
          engine.importer.pmml -> engine.pipeline engine.expression engine.model
          engine.json -> engine engine.model
          engine.events engine.io -> engine.model
          engine.pipeline -> engine.expression engine.model engine.labels
          engine.surgery -> engine.expression engine.model engine.labels
          engine.expression -> engine.model
          engine.model -> engine engine.expression engine.io engine.labels
          engine.labels ->
          """);

  /// The ways to train stand apart on a shared base, which is all that no line names.
  private static final Layers TRAINER =
      new Layers(
          """
          trainer.gbdt trainer.boost -> trainer.gbdt trainer.boost trainer.tree trainer
          trainer.tuning             -> trainer.gbdt trainer.boost trainer
          trainer.devices            -> trainer.gbdt trainer
          trainer.distributed        -> trainer.gbdt trainer.boost trainer.tree trainer
          trainer.stream             -> trainer.drift trainer.tree trainer.soup trainer
          trainer.incremental trainer.soup trainer.drift trainer.tree -> trainer
          trainer                    ->
          """);

  /// A family knows the shared package and no other family. ART 2-A and FedART use ART's types.
  private static final Layers LEARNERS =
      new Layers(
          """
          learners.art2a learners.fedart -> learners.art learners.fitting
          learners.art learners.artscene learners.christoffel learners.normalize \
              learners.odac learners.quality learners.reptile learners.svm learners.terms \
              -> learners.fitting
          learners.fitting ->
          """);

  /// No format knows another, and no family of kernels does.
  private static final Layers TABLE =
      new Layers(
          """
          table -> table.parts table.text table.parquet table.sort table.write table.read table.cells
          table.parts table.text table.parquet -> table table.write table.read table.cells
          table.write -> table table.read table.cells
          table.read table.sort -> table table.cells
          table.cells ->
          """);

  /// No protocol knows another, and only `http` puts them together.
  private static final Layers SERVER =
      new Layers(
          """
          server -> server.http server.scoring server.limits
          server.http -> server.openinference server.invocations server.protocol server.scoring \
              server.metrics server.limits
          server.openinference server.invocations server.protocol \
              -> server.protocol server.scoring server.input server.limits
          server.scoring -> server.input server.metrics server.limits
          server.input server.metrics -> server.limits
          server.limits ->
          """);

  private static final Layers CPU =
      new Layers(
          """
          kernels.cpu.plan -> kernels.cpu.block kernels.cpu.row kernels.cpu.shap \
              kernels.cpu.walk kernels.cpu.program kernels.cpu.rank kernels.cpu.jit kernels.cpu
          kernels.cpu.walk -> kernels.cpu.block kernels.cpu.program kernels.cpu.rank kernels.cpu
          kernels.cpu.block kernels.cpu.row kernels.cpu.shap \
              -> kernels.cpu.program kernels.cpu.rank kernels.cpu
          kernels.cpu.program -> kernels.cpu.rank kernels.cpu
          kernels.cpu.rank kernels.cpu.jit -> kernels.cpu
          kernels.cpu ->
          """);

  private static final Map<String, Layers> TABLES =
      Map.of(
          "modules",
          MODULES,
          "engine",
          ENGINE,
          "trainer",
          TRAINER,
          "learners",
          LEARNERS,
          "table",
          TABLE,
          "server",
          SERVER,
          "cpu",
          CPU);

  private static JavaClasses classes;

  static Set<String> tables() {
    return TABLES.keySet();
  }

  @BeforeAll
  static void readClasses() {
    ArchConfiguration.get().setResolveMissingDependenciesFromClassPath(false);
    classes =
        new ClassFileImporter()
            .importPackages("dev.cordwood")
            .that(
                describe("ship", type -> !type.getPackageName().matches(".*\\.(guards|testkit)")));
  }

  @ParameterizedTest
  @MethodSource("tables")
  void everyImportPointsDown(String table) {
    assertThat(importsAgainst(TABLES.get(table))).isEmpty();
  }

  @ParameterizedTest
  @MethodSource("tables")
  void everyLayerHasClasses(String table) {
    Layers layers = TABLES.get(table);
    assertThat(packages().stream().flatMap(name -> layers.layerOf(name).stream()))
        .containsAll(layers.names());
  }

  @Test
  void everyModuleAndFamilyHasALayer() {
    assertThat(packages()).allMatch(name -> MODULES.layerOf(name).isPresent());
    assertThat(packages())
        .filteredOn(name -> name.startsWith("dev.cordwood.learners."))
        .allMatch(name -> LEARNERS.layerOf(name).isPresent());
  }

  @ParameterizedTest
  @CsvSource({
    "modules, engine.model, trainer",
    "modules, engine, table",
    "modules, data.score, cli.common",
    "modules, spark.training, kernels.train",
    "modules, engine, learners.art",
    "modules, kernels.cpu, kernels.device.driver",
    "engine, engine.importer.onnx, engine.importer.xgboost",
    "engine, engine.model, engine.cord",
    "trainer, trainer.stream, trainer.gbdt",
    "trainer, trainer.metric, trainer.stream",
    "learners, learners.svm, learners.reptile"
  })
  void theTablesForbid(String table, String from, String to) {
    assertThat(TABLES.get(table).forbids("dev.cordwood." + from, "dev.cordwood." + to)).isTrue();
  }

  /// Spark's connector has no module descriptor to keep it out of internals.
  @Test
  void sparkHasFewEntriesIntoTheTrainerAndTheEngine() throws IOException {
    assertThat(internalsThatSparkUses("trainer"))
        .containsOnly("DistributedTraining", "LossSpec", "MetricChoice");
    assertThat(internalsThatSparkUses("engine"))
        .isSubsetOf(
            "SparkImport",
            "MlModel",
            "SparkNode",
            "IoFailures",
            "PipelineFacts",
            "Imputation",
            "InvalidRowException");
  }

  @Test
  void aTableThatIsUpsideDownFindsImports() {
    assertThat(importsAgainst(new Layers("engine -> trainer\ntrainer ->")))
        .anyMatch(found -> found.contains("dev.cordwood.engine.Forest"));
  }

  /// The top-level types, by their simple names, in packages that the module does not export to
  /// all.
  private static Set<String> internalsThatSparkUses(String module) throws IOException {
    Path descriptor = Checkout.THIS.root().resolve(module + "/target/classes/module-info.class");
    Set<String> exported =
        ModuleDescriptor.read(ByteBuffer.wrap(Files.readAllBytes(descriptor))).exports().stream()
            .filter(export -> !export.isQualified())
            .map(ModuleDescriptor.Exports::source)
            .collect(toSet());
    return classes.stream()
        .filter(type -> MODULES.layerOf(type.getPackageName()).equals(Optional.of("spark")))
        .flatMap(type -> type.getDirectDependenciesFromSelf().stream())
        .map(use -> use.getTargetClass().getBaseComponentType())
        .filter(type -> type.getName().startsWith("dev.cordwood." + module + "."))
        .filter(type -> !exported.contains(type.getPackageName()))
        .map(type -> type.getName().replaceAll(".*\\.|\\$.*", ""))
        .collect(toSet());
  }

  private static List<String> importsAgainst(Layers layers) {
    return classes.stream()
        .flatMap(type -> type.getDirectDependenciesFromSelf().stream())
        .filter(
            use ->
                layers.forbids(
                    use.getOriginClass().getPackageName(), use.getTargetClass().getPackageName()))
        .map(use -> use.getDescription())
        .toList();
  }

  private static Set<String> packages() {
    return classes.stream().map(JavaClass::getPackageName).collect(toSet());
  }
}
