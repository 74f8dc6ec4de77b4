package dev.cordwood.engine.scoring;

import dev.cordwood.engine.Output;
import dev.cordwood.engine.model.Metadata;
import java.util.AbstractList;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.RandomAccess;
import java.util.stream.IntStream;

/// What a scorer's results are called.
public final class ResultNames {
  private ResultNames() {}

  public static List<String> of(Metadata metadata, Output output, int width) {
    if (output == Output.PREDICTION && !metadata.quantiles().isEmpty()) {
      return metadata.quantiles().stream().map(quantile -> "quantile_" + quantile).toList();
    }
    return switch (output) {
      case INTERVAL -> List.of("prediction", "lower", "upper");
      case SHAP -> ofShap(metadata);
      case SHAP_INTERACTIONS -> new InteractionNames(metadata);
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

  /// Such as `interaction_age:income`. There may be millions, so each is made when it is asked for.
  private static final class InteractionNames extends AbstractList<String> implements RandomAccess {
    private final Metadata metadata;
    private final int[] outputs;
    private final int side;

    InteractionNames(Metadata metadata) {
      this.metadata = metadata;
      this.outputs = metadata.explainedOutputs();
      this.side = metadata.features().count() + 1;
    }

    @Override
    public int size() {
      return outputs.length * side * side;
    }

    @Override
    public String get(int index) {
      Objects.checkIndex(index, size());
      String suffix = suffix(outputs[index / side / side], metadata.outputCount());
      return "interaction" + suffix + "_" + name(index / side % side) + ":" + name(index % side);
    }

    private String name(int feature) {
      return feature == side - 1 ? "bias" : metadata.features().name(feature);
    }
  }

  private static String suffix(int index, int count) {
    return count == 1 ? "" : "_" + index;
  }
}
