package dev.cordwood.kernels.device;

import dev.cordwood.kernels.DeviceLink;
import dev.cordwood.kernels.device.driver.DeviceKernel;
import dev.cordwood.kernels.device.program.RankChannels;
import dev.cordwood.kernels.layout.CategoryRule;
import dev.cordwood.kernels.layout.PackedForest;
import dev.cordwood.kernels.layout.PackedNode;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/// The entry points that score, with their files and the constants that those share with the host.
public enum ScoringKernel implements DeviceKernel {
  TRANSPOSE_ROWS,
  RANK_CELLS,
  START_SUMS,
  WALK_SYMMETRIC,
  WALK_FIXED_DEPTH,
  WALK_NUMERIC,
  WALK_GENERAL,
  ADD_LEAVES,
  LINK_MARGINS;

  static final List<String> FILES =
      List.of("score_rows.c", "score_sums.c", "score_ranked.c", "score_general.c", "score_link.c");

  @Override
  public String entryName() {
    return name().toLowerCase(Locale.ROOT);
  }

  static Map<String, Object> constants() {
    Map<String, Object> constants = new HashMap<>();
    constants.put("ALL_OUTPUTS", PackedForest.ALL_OUTPUTS);
    constants.put("CONSTANT_TERM", PackedForest.CONSTANT_TERM);
    constants.put("LEAF", PackedNode.LEAF);
    constants.put("MISSING_LEFT", PackedNode.MISSING_LEFT);
    constants.put("ZERO_IS_MISSING", PackedNode.ZERO_IS_MISSING);
    constants.put("CATEGORICAL", PackedNode.CATEGORICAL);
    constants.put("CONTINUATION", PackedNode.CONTINUATION);
    constants.put("LINEAR", PackedNode.LINEAR);
    constants.put("ZERO_BAND", Float.toHexString(PackedNode.ZERO_BAND) + "f");
    for (CategoryRule rule : CategoryRule.values()) {
      constants.put("RULE_" + rule.name(), KernelSource.code(rule));
    }
    constants.put("TOP_RANK", RankChannels.TOP_RANK);
    constants.put("NO_WINDOW", TreeWalks.NO_WINDOW);
    constants.put("MAX_FLOAT_EXPONENT", Double.toHexString(DeviceLink.MAX_FLOAT_EXPONENT));
    for (DeviceLink.Kind kind : DeviceLink.Kind.values()) {
      constants.put("LINK_" + kind.name(), KernelSource.code(kind));
    }
    return constants;
  }
}
