/// Loads decision-tree ensembles and scores them. Start at [dev.cordwood.engine.Forest].
@SuppressWarnings("module") // The modules named below are built after this one.
module dev.cordwood.engine {
  requires transitive dev.cordwood.kernels;
  requires tools.jackson.core;
  requires static java.xml;
  requires static jdk.jfr;
  requires static transitive org.jspecify;

  uses dev.cordwood.engine.importer.spark.tables.SparkTables;

  exports dev.cordwood.engine;
  exports dev.cordwood.engine.cells to
      dev.cordwood.data,
      dev.cordwood.server;
  exports dev.cordwood.engine.importer.spark.tables to
      dev.cordwood.spark.folder;
  exports dev.cordwood.engine.io to
      dev.cordwood.cli,
      dev.cordwood.data,
      dev.cordwood.trainer;
  exports dev.cordwood.engine.labels to
      dev.cordwood.data,
      dev.cordwood.server,
      dev.cordwood.trainer;
  exports dev.cordwood.engine.model to
      dev.cordwood.cli,
      dev.cordwood.data,
      dev.cordwood.learners,
      dev.cordwood.server,
      dev.cordwood.trainer;
  exports dev.cordwood.engine.proof to
      dev.cordwood.trainer;
  exports dev.cordwood.engine.surgery to
      dev.cordwood.data,
      dev.cordwood.trainer;
}
