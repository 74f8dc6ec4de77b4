/// Scores tables with any saved model, and turns tables into training data. Start at
/// [dev.cordwood.data.TableScorer].
///
/// Scoring with a forest needs none of the modules that it requires as `static`. To train, or to
/// open a saved learner, require `dev.cordwood.trainer` or `dev.cordwood.learners` too.
// The command is built after this module.
@SuppressWarnings("module")
module dev.cordwood.data {
  requires transitive dev.cordwood.engine;
  requires transitive dev.cordwood.table;
  requires static dev.cordwood.learners;
  requires static dev.cordwood.trainer;
  requires static java.desktop;
  requires static java.xml;
  requires static transitive org.jspecify;

  exports dev.cordwood.data;
  exports dev.cordwood.data.chart to
      dev.cordwood.cli;
  exports dev.cordwood.data.cluster to
      dev.cordwood.cli;
  exports dev.cordwood.data.columns to
      dev.cordwood.cli;
  exports dev.cordwood.data.evaluate to
      dev.cordwood.cli;
  exports dev.cordwood.data.federate to
      dev.cordwood.cli;
  exports dev.cordwood.data.incremental to
      dev.cordwood.cli;
  exports dev.cordwood.data.model to
      dev.cordwood.cli;
  exports dev.cordwood.data.outliers to
      dev.cordwood.cli;
  exports dev.cordwood.data.prepare to
      dev.cordwood.cli;
  exports dev.cordwood.data.rows to
      dev.cordwood.cli;
  exports dev.cordwood.data.score to
      dev.cordwood.cli;
  exports dev.cordwood.data.stream to
      dev.cordwood.cli;
  exports dev.cordwood.data.tuning to
      dev.cordwood.cli;
  exports dev.cordwood.data.support to
      dev.cordwood.cli;
}
