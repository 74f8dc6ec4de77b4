/// The `cordwood` command. It exports nothing: its interface is its options.
module dev.cordwood.cli {
  requires dev.cordwood.data;
  requires dev.cordwood.engine;
  requires dev.cordwood.kernels;
  requires dev.cordwood.learners;
  requires dev.cordwood.server;
  requires dev.cordwood.table;
  requires dev.cordwood.trainer;
  requires info.picocli;
  requires java.desktop; // For the images of dev.cordwood.data, where it is optional.
  requires java.logging;
  requires java.xml; // Likewise, for its charts.
  requires static org.jspecify;

  opens dev.cordwood.cli to
      info.picocli,
      java.logging;
  opens dev.cordwood.cli.cluster to
      info.picocli;
  opens dev.cordwood.cli.common to
      info.picocli;
  opens dev.cordwood.cli.federate to
      info.picocli;
  opens dev.cordwood.cli.incremental to
      info.picocli;
  opens dev.cordwood.cli.model to
      info.picocli;
  opens dev.cordwood.cli.outliers to
      info.picocli;
  opens dev.cordwood.cli.prepare to
      info.picocli;
  opens dev.cordwood.cli.score to
      info.picocli;
  opens dev.cordwood.cli.serve to
      info.picocli;
  opens dev.cordwood.cli.stream to
      info.picocli;
  opens dev.cordwood.cli.tables to
      info.picocli;
  opens dev.cordwood.cli.train to
      info.picocli;
}
