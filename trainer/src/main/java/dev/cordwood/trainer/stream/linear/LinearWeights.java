package dev.cordwood.trainer.stream.linear;

import dev.cordwood.trainer.Schema;
import dev.cordwood.trainer.support.GivenWeights;
import dev.cordwood.trainer.support.RowChecks;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/// A linear learner's weights by name and in the features' own units, so that they mean the same to
/// a learner that has seen other rows. Each array has a value for each margin.
public final class LinearWeights {
  private static final String BIAS = "bias";

  private final Schema schema;
  private final LinearState state;

  public LinearWeights(Schema schema, LinearState state) {
    this.schema = schema;
    this.state = state;
  }

  public Map<String, double[]> get() {
    Map<String, double[]> named = new LinkedHashMap<>();
    named.put(BIAS, byOutput(state::intercept));
    for (int feature = 0; feature < schema.featureCount(); feature++) {
      int at = feature;
      int slots = Math.max(schema.categories(at).size(), state.slotCount(at));
      IntStream.range(0, slots)
          .forEach(slot -> named.put(name(at, slot), byOutput(out -> state.weight(out, at, slot))));
    }
    return named;
  }

  /// Changes the state. A category that has no entry gets the weight 0.
  public void set(Map<String, double[]> named) {
    GivenWeights left = new GivenWeights(named);
    int outputs = state.loss.outputCount();
    for (int feature = 0; feature < schema.featureCount(); feature++) {
      List<double[]> bySlot = new ArrayList<>();
      if (!schema.isCategorical(feature)) {
        bySlot.add(left.take(name(feature, 0), outputs));
      }
      for (int code = 0; schema.isCategorical(feature) && code < RowChecks.MAX_CATEGORIES; code++) {
        if (left.has(name(feature, code))) {
          while (bySlot.size() < code) {
            bySlot.add(new double[outputs]);
          }
          bySlot.add(left.take(name(feature, code), outputs));
        }
      }
      state.setWeights(feature, bySlot);
    }
    state.setIntercepts(left.take(BIAS, outputs));
    left.requireNoMore();
  }

  private String name(int feature, int slot) {
    String name =
        "weight:"
            + (schema.featureNames().isEmpty()
                ? "f" + feature
                : schema.featureNames().get(feature));
    List<String> labels = schema.categories(feature);
    return !schema.isCategorical(feature)
        ? name
        : name + (slot < labels.size() ? "=" + labels.get(slot) : "#" + slot);
  }

  private double[] byOutput(IntToDoubleFunction value) {
    return IntStream.range(0, state.loss.outputCount()).mapToDouble(value).toArray();
  }
}
