/// Methods that are not trees: novelty detection, clustering and small models.
module dev.cordwood.learners {
  requires transitive dev.cordwood.trainer;
  requires dev.cordwood.kernels;
  requires static transitive org.jspecify;

  exports dev.cordwood.learners.art;
  exports dev.cordwood.learners.art2a;
  exports dev.cordwood.learners.odac;
  exports dev.cordwood.learners.quality;
}
