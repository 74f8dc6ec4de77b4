package dev.cordwood.kernels.device.training;

import dev.cordwood.kernels.device.KernelSource;
import dev.cordwood.kernels.device.driver.DeviceKernel;
import dev.cordwood.kernels.train.CategoryGuards;
import dev.cordwood.kernels.train.FeatureCuts;
import dev.cordwood.kernels.train.Formula;
import dev.cordwood.kernels.train.Gradients;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/// The entry points that bin and train, with their files and the constants that those share with
/// the host.
public enum TrainingKernel implements DeviceKernel {
  BIN_ROWS,
  COPY_WORDS,
  DERIVE_GRADIENTS,
  WEIGH_GRADIENTS,
  ORDER_QUERIES,
  DERIVE_LAMBDAS,
  RANK_ROWS,
  COUNT_DIGITS,
  CHOOSE_DIGIT,
  SAMPLE_ROWS,
  FINISH_SAMPLE,
  CLEAR_HISTOGRAMS,
  BUILD_HISTOGRAMS,
  BUILD_ERA_HISTOGRAMS,
  SUBTRACT_HISTOGRAMS,
  TOTAL_HISTOGRAM,
  SEARCH_SPLITS,
  CHOOSE_SPLITS,
  FOLLOW_SPLITS,
  PARTITION_ROWS,
  ADD_TREE;

  public static final List<String> FILES =
      List.of(
          "bin.c",
          "gradients.c",
          "sample.c",
          "jobs.c",
          "newton.c",
          "ranking.c",
          "histogram.c",
          "cuts.c",
          "search.c",
          "choose.c",
          "partition.c");

  @Override
  public String entryName() {
    return name().toLowerCase(Locale.ROOT);
  }

  public static Map<String, Object> constants() {
    Map<String, Object> constants = new HashMap<>();
    constants.put("MISSING_BIN", FeatureCuts.MISSING_BIN);
    constants.put("DIGIT_BITS", SampleStage.DIGIT_BITS);
    constants.put("TOP_RANKS", Gradients.Ranking.TOP_RANKS);
    constants.put("ROWS_PER_THREAD", JobTable.ROWS_PER_THREAD);
    constants.put("MAX_JOBS", JobTable.MAX_JOBS);
    constants.put("FOLLOWING_JOBS", JobTable.FOLLOWING_JOBS);
    constants.put("MAX_ONE_AGAINST_REST", CategoryGuards.MAX_ONE_AGAINST_REST);
    constants.put("MAX_LEFT_CATEGORIES", CategoryGuards.MAX_LEFT_CATEGORIES);
    constants.put("MIN_CATEGORY_ROWS", CategoryGuards.MIN_CATEGORY_ROWS);
    constants.put("CATEGORY_L2", Double.toHexString(CategoryGuards.CATEGORY_L2));
    for (Formula.Kind kind : Formula.Kind.values()) {
      constants.put("LOSS_" + kind.name(), KernelSource.code(kind));
    }
    return constants;
  }
}
