package dev.cordwood.engine.importer.xgboost;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.cordwood.engine.json.Json;
import dev.cordwood.engine.json.Numbers;
import dev.cordwood.engine.model.CategoryLabels;
import dev.cordwood.engine.model.Features;
import dev.cordwood.engine.model.Refusal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/// The category labels that XGBoost 3.1 and later store for a data frame's columns.
final class XgboostLabels {
  /// From here on, whole numbers do not survive being read as doubles.
  private static final double EXACT_LIMIT = 0x1p53;

  private XgboostLabels() {}

  static Features features(Json learner, Json model, int count) {
    List<String> names = learner.find("feature_names").map(Json::texts).orElse(List.of());
    List<Json> columns = model.find("cats").map(cats -> cats.get("enc").items()).orElse(List.of());
    Map<Integer, List<String>> categories = new HashMap<>();
    String problem = "";
    for (int column = 0; column < columns.size(); column++) {
      Json entry = columns.get(column);
      Numbers values = entry.get("values").numbers();
      List<String> labels = new ArrayList<>();
      if (entry.has("offsets")) {
        labels = texts(entry.get("offsets").numbers(), values);
      } else {
        for (int i = 0; i < values.size(); i++) {
          double value = values.get(i);
          labels.add(CategoryLabels.spell(value));
          if (Math.abs(value) >= EXACT_LIMIT) {
            problem = "feature " + column + " has number labels beyond 2^53";
          }
        }
      }
      if (!labels.isEmpty()) {
        categories.put(column, List.copyOf(labels));
      }
    }
    return new Features(
        count, Features.realNames(names, "f"), categories, problem, false, Set.of());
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
