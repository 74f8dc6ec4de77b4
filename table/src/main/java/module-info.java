/// Reads users' tables as batches of numbers. Start at [dev.cordwood.table.Table].
module dev.cordwood.table {
  requires ch.randelshofer.fastdoubleparser;
  requires de.siegmar.fastcsv;
  requires static transitive org.jspecify;

  exports dev.cordwood.table;
}
