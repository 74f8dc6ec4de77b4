/// The HTTP server behind `cordwood serve`. Its interface is its protocols, so it has no API.
@SuppressWarnings("module") // The command is built after this module.
module dev.cordwood.server {
  requires ch.randelshofer.fastdoubleparser;
  requires de.siegmar.fastcsv;
  requires dev.cordwood.engine;
  requires dev.cordwood.table;
  requires org.eclipse.jetty.server;
  requires tools.jackson.core;
  requires static transitive org.jspecify;

  exports dev.cordwood.server to
      dev.cordwood.cli;
}
