package dev.cordwood.kernels.device;

import dev.cordwood.kernels.device.driver.DeviceKernel;
import dev.cordwood.kernels.train.FeatureCuts;
import dev.cordwood.kernels.train.Formula;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/// The entry points that bin and train, with their files and the constants that those share with
/// the host.
public enum TrainingKernel implements DeviceKernel {
  BIN_ROWS,
  DERIVE_GRADIENTS,
  WEIGH_GRADIENTS,
  RANK_ROWS,
  COUNT_DIGITS,
  CHOOSE_DIGIT,
  SAMPLE_ROWS,
  FINISH_SAMPLE,
  BUILD_HISTOGRAM,
  BUILD_ERA_HISTOGRAM,
  SUBTRACT_HISTOGRAM,
  PARTITION_ROWS,
  ADD_TREE;

  static final List<String> FILES =
      List.of("bin.c", "gradients.c", "sample.c", "histogram.c", "partition.c");

  @Override
  public String entryName() {
    return name().toLowerCase(Locale.ROOT);
  }

  static Map<String, Object> constants() {
    Map<String, Object> constants = new HashMap<>();
    constants.put("MISSING_BIN", FeatureCuts.MISSING_BIN);
    constants.put("DIGIT_BITS", SampleStage.DIGIT_BITS);
    for (Formula.Kind kind : Formula.Kind.values()) {
      constants.put("LOSS_" + kind.name(), KernelSource.code(kind));
    }
    return constants;
  }
}
