package dev.cordwood.engine.cord;

import dev.cordwood.engine.json.Json;
import dev.cordwood.engine.model.Interval;
import dev.cordwood.engine.model.Node;
import dev.cordwood.engine.model.Refusal;
import dev.cordwood.engine.model.Spread;
import java.util.List;
import tools.jackson.core.JsonGenerator;

/// The `interval` of the metadata section. A node of its spread is a leaf's value, or a list of a
/// split's column, its threshold or members, whether a missing value goes left, and its left child.
final class IntervalJson {
  private static final int SPLIT_FIELDS = 4;

  private IntervalJson() {}

  static void write(JsonGenerator json, Interval interval) {
    json.writeObjectPropertyStart("interval");
    json.writeNumberProperty("coverage", interval.coverage());
    json.writeNumberProperty("halfWidth", interval.halfWidth());
    interval.spread().ifPresent(spread -> writeSpread(json, spread));
    json.writeEndObject();
  }

  static Interval read(Json json) {
    return new Interval(
        json.get("coverage").number(),
        json.get("halfWidth").number(),
        json.find("spread").map(IntervalJson::readSpread));
  }

  private static void writeSpread(JsonGenerator json, Spread spread) {
    json.writeObjectPropertyStart("spread").writeNumberProperty("base", spread.base());
    json.writeArrayPropertyStart("trees");
    for (List<Node.Body> tree : spread.trees()) {
      json.writeStartArray();
      tree.forEach(node -> writeNode(json, node));
      json.writeEndArray();
    }
    json.writeEndArray().writeEndObject();
  }

  private static void writeNode(JsonGenerator json, Node.Body node) {
    if (node instanceof Node.Split split) {
      json.writeStartArray().writeNumber(split.column());
      switch (split) {
        case Node.NumericSplit test -> json.writeNumber(test.threshold());
        case Node.CategorySplit set -> json.writeArray(set.members(), 0, set.members().length);
      }
      json.writeBoolean(split.missingGoesLeft()).writeNumber(split.left()).writeEndArray();
    } else {
      json.writeNumber((double) ((Node.Leaf) node).value());
    }
  }

  private static Spread readSpread(Json json) {
    return new Spread(
        json.get("base").number(),
        json.get("trees").items().stream()
            .map(tree -> tree.items().stream().map(IntervalJson::readNode).toList())
            .toList());
  }

  private static Node.Body readNode(Json json) {
    if (!json.isList()) {
      return new Node.Leaf((float) json.number());
    }
    List<Json> fields = json.items();
    if (fields.size() != SPLIT_FIELDS) {
      throw Refusal.damaged("a split of its interval has " + fields.size() + " fields");
    }
    int column = fields.get(0).integer();
    Json test = fields.get(1);
    boolean missingGoesLeft = fields.get(2).truth();
    int left = fields.get(3).integer();
    return test.isList()
        ? new Node.CategorySplit(
            column,
            test.items().stream().mapToDouble(Json::number).toArray(),
            missingGoesLeft,
            left,
            left + 1)
        : new Node.NumericSplit(column, test.number(), missingGoesLeft, false, left, left + 1);
  }
}
