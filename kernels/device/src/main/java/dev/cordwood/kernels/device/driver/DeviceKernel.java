package dev.cordwood.kernels.device.driver;

/// An entry point of the kernel source.
public interface DeviceKernel {
  /// No kernel is launched with larger groups, so their local arrays have fixed sizes.
  int MAX_GROUP_SIZE = 256;

  DeviceKernel BIN_ROWS = () -> "bin_rows";
  DeviceKernel DERIVE_GRADIENTS = () -> "derive_gradients";
  DeviceKernel WEIGH_GRADIENTS = () -> "weigh_gradients";
  DeviceKernel RANK_ROWS = () -> "rank_rows";
  DeviceKernel COUNT_DIGITS = () -> "count_digits";
  DeviceKernel CHOOSE_DIGIT = () -> "choose_digit";
  DeviceKernel SAMPLE_ROWS = () -> "sample_rows";
  DeviceKernel FINISH_SAMPLE = () -> "finish_sample";
  DeviceKernel BUILD_HISTOGRAM = () -> "build_histogram";
  DeviceKernel BUILD_ERA_HISTOGRAM = () -> "build_era_histogram";
  DeviceKernel SUBTRACT_HISTOGRAM = () -> "subtract_histogram";
  DeviceKernel PARTITION_ROWS = () -> "partition_rows";
  DeviceKernel ADD_TREE = () -> "add_tree";

  String entryName();
}
