/// The node layout and the CPU kernels. Only [dev.cordwood.device] is for users.
@SuppressWarnings("module") // The modules named below are built after this one.
module dev.cordwood.kernels {
  requires static jdk.incubator.vector;
  requires static jdk.management;
  requires static transitive org.jspecify;

  exports dev.cordwood.device;
  exports dev.cordwood.kernels to
      dev.cordwood.engine,
      dev.cordwood.kernels.device,
      dev.cordwood.trainer;
  exports dev.cordwood.kernels.cpu to
      dev.cordwood.engine;
  exports dev.cordwood.kernels.cpu.plan to
      dev.cordwood.engine;
  exports dev.cordwood.kernels.cpu.rank to
      dev.cordwood.cli;
  exports dev.cordwood.kernels.dense to
      dev.cordwood.learners;
  exports dev.cordwood.kernels.layout to
      dev.cordwood.cli,
      dev.cordwood.engine,
      dev.cordwood.kernels.device,
      dev.cordwood.trainer;
  exports dev.cordwood.kernels.offload to
      dev.cordwood.engine,
      dev.cordwood.kernels.cuda,
      dev.cordwood.kernels.device,
      dev.cordwood.kernels.opencl,
      dev.cordwood.trainer;
  exports dev.cordwood.kernels.train to
      dev.cordwood.kernels.device,
      dev.cordwood.learners,
      dev.cordwood.trainer;
  exports dev.cordwood.kernels.train.cpu to
      dev.cordwood.trainer;

  uses dev.cordwood.kernels.offload.DeviceProvider;
}
