package dev.cordwood.data.incremental;

import static dev.cordwood.data.incremental.StoredRowTable.featureName;
import static dev.cordwood.data.incremental.StoredRowTable.nameOf;

import dev.cordwood.trainer.Schema;
import dev.cordwood.trainer.incremental.ClassFrequencies;
import dev.cordwood.trainer.support.JsonText;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/// Class frequencies as JSON, with names in place of codes.
public final class FrequencyReport {
  private FrequencyReport() {}

  public static String toJson(ClassFrequencies frequencies) {
    Schema schema = frequencies.schema();
    double[] weights = frequencies.weightByClass();
    List<String> classes =
        IntStream.range(0, weights.length).mapToObj(i -> nameOf(i, schema.classNames())).toList();
    Map<String, Object> fields = new LinkedHashMap<>();
    fields.put("rows", frequencies.rowCount());
    fields.put("totalWeight", frequencies.totalWeight());
    fields.put("classes", classes);
    fields.put("weightByClass", listOf(weights));
    frequencies.majorityClass().ifPresent(label -> fields.put("majorityClass", classes.get(label)));
    fields.put(
        "features",
        IntStream.range(0, schema.featureCount()).mapToObj(i -> describe(frequencies, i)).toList());
    return JsonText.of(fields);
  }

  private static Map<String, Object> describe(ClassFrequencies frequencies, int feature) {
    Schema schema = frequencies.schema();
    Map<String, Object> fields = new LinkedHashMap<>();
    fields.put("name", featureName(schema, feature));
    fields.put("missing", listOf(frequencies.missingWeights(feature)));
    if (schema.isCategorical(feature)) {
      Map<String, Object> histogram = new LinkedHashMap<>();
      frequencies
          .histogram(feature)
          .forEach(
              (code, weights) ->
                  histogram.put(nameOf(code, schema.categories(feature)), listOf(weights)));
      fields.put("histogram", histogram);
    }
    return fields;
  }

  private static List<Double> listOf(double[] weights) {
    return Arrays.stream(weights).boxed().toList();
  }
}
