/// Methods that are not trees: novelty detection, clustering and small models.
@SuppressWarnings("requires-automatic") // EJML has no module descriptors.
module dev.cordwood.learners {
  requires transitive dev.cordwood.trainer;
  requires dev.cordwood.kernels;
  requires ejml.core;
  requires ejml.ddense;
  requires static transitive org.jspecify;

  exports dev.cordwood.learners.art;
  exports dev.cordwood.learners.art2a;
  exports dev.cordwood.learners.artscene;
  exports dev.cordwood.learners.christoffel;
  exports dev.cordwood.learners.fedart;
  exports dev.cordwood.learners.normalize;
  exports dev.cordwood.learners.odac;
  exports dev.cordwood.learners.quality;
  exports dev.cordwood.learners.reptile;
  exports dev.cordwood.learners.svm;
  exports dev.cordwood.learners.terms;
}
