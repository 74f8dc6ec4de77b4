package dev.cordwood.engine.scoring;

import dev.cordwood.engine.Output;
import dev.cordwood.engine.model.Metadata;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;

/// What a scorer's results are called.
public final class ResultNames {
  private ResultNames() {}

  public static List<String> of(Metadata metadata, Output output, int width) {
    return switch (output) {
      case INTERVAL -> List.of("prediction", "lower", "upper");
      case SHAP -> ofShap(metadata);
      case PREDICTION, MARGIN, LABEL, LEAF ->
          IntStream.range(0, width)
              .mapToObj(i -> output.name().toLowerCase(Locale.ROOT) + suffix(i, width))
              .toList();
    };
  }

  private static List<String> ofShap(Metadata metadata) {
    List<String> names = new ArrayList<>();
    for (int output : metadata.explainedOutputs()) {
      String suffix = suffix(output, metadata.outputCount());
      for (int feature = 0; feature < metadata.features().count(); feature++) {
        names.add("shap" + suffix + "_" + metadata.features().name(feature));
      }
      names.add("bias" + suffix);
    }
    return List.copyOf(names);
  }

  private static String suffix(int index, int count) {
    return count == 1 ? "" : "_" + index;
  }
}
