/// Lets `Forest.load` take the folder of a saved Spark ML model. It exports nothing.
module dev.cordwood.spark.folder {
  requires dev.cordwood.engine;
  requires dev.cordwood.table;
  requires static org.jspecify;

  provides dev.cordwood.engine.importer.spark.tables.SparkTables with
      dev.cordwood.spark.folder.ParquetTables;
}
