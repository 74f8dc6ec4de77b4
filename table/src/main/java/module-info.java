/// Reads users' tables as batches of numbers, and writes results. Start at
/// [dev.cordwood.table.Table].
// Some codecs have no module descriptors, and the modules named below are built later.
@SuppressWarnings({"requires-automatic", "module"})
module dev.cordwood.table {
  requires ch.randelshofer.fastdoubleparser;
  requires com.github.luben.zstd_jni;
  requires de.siegmar.fastcsv;
  requires dec; // Brotli
  requires org.lz4.java;
  requires org.xerial.snappy;
  requires org.apache.commons.compress;
  requires tools.jackson.core;
  requires static transitive org.jspecify;

  exports dev.cordwood.table;
  exports dev.cordwood.table.cells to
      dev.cordwood.data,
      dev.cordwood.server;
  exports dev.cordwood.table.parquet to
      dev.cordwood.spark.folder;
  exports dev.cordwood.table.parts to
      dev.cordwood.data;
  exports dev.cordwood.table.read to
      dev.cordwood.cli,
      dev.cordwood.data,
      dev.cordwood.server;
  exports dev.cordwood.table.write to
      dev.cordwood.data;
}
