package dev.cordwood.engine.importer.xgboost;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.cordwood.engine.json.Json;
import dev.cordwood.engine.json.Numbers;
import dev.cordwood.engine.labels.Spellings;
import dev.cordwood.engine.model.Features;
import dev.cordwood.engine.model.Refusal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/// The category labels that XGBoost 3.1 and later store for a data frame's columns.
final class XgboostLabels {
  /// The bits of each unsigned `type`. UBJSON holds such labels in the signed type of that width.
  private static final Map<Integer, Integer> UNSIGNED_BITS = Map.of(10, 8, 12, 16, 14, 32, 16, 64);

  private XgboostLabels() {}

  static Features features(Json learner, Json model, int count) {
    List<String> names = learner.find("feature_names").map(Json::texts).orElse(List.of());
    List<Json> columns = model.find("cats").map(cats -> cats.get("enc").items()).orElse(List.of());
    Map<Integer, List<String>> categories = new HashMap<>();
    for (int column = 0; column < columns.size(); column++) {
      Json entry = columns.get(column);
      Numbers values = entry.get("values").numbers();
      List<String> labels =
          entry.has("offsets")
              ? texts(entry.get("offsets").numbers(), values)
              : numbers(entry.find("type").map(Json::integer).orElse(0), values);
      if (!labels.isEmpty()) {
        categories.put(column, List.copyOf(labels));
      }
    }
    return new Features(count, Features.realNames(names, "f"), categories, "", false, Set.of());
  }

  private static List<String> numbers(int type, Numbers values) {
    Integer bits = UNSIGNED_BITS.get(type);
    List<String> labels = new ArrayList<>();
    for (int i = 0; i < values.size(); i++) {
      double value = values.get(i);
      if (value != Math.rint(value) || Math.abs(value) > 0x1p63) {
        labels.add(Spellings.of(value));
      } else if (bits == null) {
        labels.add(Long.toString(values.getLong(i)));
      } else {
        labels.add(Long.toUnsignedString(values.getLong(i) & (-1L >>> (Long.SIZE - bits))));
      }
    }
    return labels;
  }

  private static List<String> texts(Numbers offsets, Numbers bytes) {
    List<String> labels = new ArrayList<>();
    for (int i = 1; i < offsets.size(); i++) {
      int start = offsets.getInt(i - 1);
      int end = offsets.getInt(i);
      if (start < 0 || end < start || end > bytes.size()) {
        throw Refusal.damaged("a category label lies outside its list of bytes");
      }
      byte[] label = new byte[end - start];
      for (int at = 0; at < label.length; at++) {
        label[at] = (byte) bytes.getInt(start + at);
      }
      labels.add(new String(label, UTF_8));
    }
    return labels;
  }
}
