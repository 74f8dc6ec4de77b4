/// Loads decision-tree ensembles and scores them. Start at [dev.cordwood.engine.Forest].
@SuppressWarnings("module") // The command is built after this module.
module dev.cordwood.engine {
  requires dev.cordwood.kernels;
  requires tools.jackson.core;
  requires static transitive org.jspecify;

  exports dev.cordwood.engine;
  exports dev.cordwood.engine.io to
      dev.cordwood.cli;
}
