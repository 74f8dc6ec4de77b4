/// Trains forests, and measures and averages them. Start at
/// [dev.cordwood.trainer.gbdt.GbdtTrainer].
// The command is built after this module, and reads the kernels' types that it meets here itself.
@SuppressWarnings({"module", "exports"})
module dev.cordwood.trainer {
  requires transitive dev.cordwood.engine;
  requires dev.cordwood.kernels;
  requires java.sql;
  requires tools.jackson.core;
  requires static transitive org.jspecify;

  uses dev.cordwood.trainer.metric.MetricProvider;

  exports dev.cordwood.trainer;
  exports dev.cordwood.trainer.devices;
  exports dev.cordwood.trainer.drift;
  exports dev.cordwood.trainer.gbdt;
  exports dev.cordwood.trainer.incremental;
  exports dev.cordwood.trainer.metric;
  exports dev.cordwood.trainer.soup;
  exports dev.cordwood.trainer.stream;
  exports dev.cordwood.trainer.tuning;
  exports dev.cordwood.trainer.data to
      dev.cordwood.cli,
      dev.cordwood.data,
      dev.cordwood.learners;
  exports dev.cordwood.trainer.state to
      dev.cordwood.cli,
      dev.cordwood.data,
      dev.cordwood.learners;
  exports dev.cordwood.trainer.stream.common to
      dev.cordwood.data;
  exports dev.cordwood.trainer.support to
      dev.cordwood.cli,
      dev.cordwood.data,
      dev.cordwood.learners;
}
