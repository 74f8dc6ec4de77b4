/// Reads users' tables as batches of numbers, and writes results. Start at
/// [dev.cordwood.table.Table].
@SuppressWarnings("requires-automatic") // The Parquet libraries have no module descriptors.
module dev.cordwood.table {
  requires ch.randelshofer.fastdoubleparser;
  requires de.siegmar.fastcsv;
  requires dev.hardwood.core;
  requires parquet.format.structures;
  requires static transitive org.jspecify;

  exports dev.cordwood.table;
}
