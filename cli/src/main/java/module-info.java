/// The `cordwood` command. It exports nothing: its interface is its options.
module dev.cordwood.cli {
  requires dev.cordwood.engine;
  requires dev.cordwood.kernels;
  requires dev.cordwood.learners;
  requires dev.cordwood.table;
  requires dev.cordwood.trainer;
  requires info.picocli;
  requires java.desktop;
  requires java.logging;
  requires java.xml;
  requires tools.jackson.core;
  requires static org.jspecify;

  opens dev.cordwood.cli to
      info.picocli,
      java.logging;
}
