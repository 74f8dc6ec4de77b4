package dev.cordwood.engine.cord;

import static java.util.Objects.requireNonNull;

import dev.cordwood.engine.expression.Expression;
import dev.cordwood.engine.expression.ExpressionGraph;
import dev.cordwood.engine.expression.Operation;
import dev.cordwood.engine.json.Json;
import dev.cordwood.engine.model.PipelineStep;
import dev.cordwood.engine.model.Refusal;
import dev.cordwood.engine.model.RowCheck;
import dev.cordwood.engine.model.Stages;
import dev.cordwood.kernels.layout.Precision;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import tools.jackson.core.JsonGenerator;

/// The `pipeline` of the metadata section. An expression is a list of its operation, its precision,
/// the positions of its operands among the earlier expressions, and its parameters.
final class StagesJson {
  private static final int EXPRESSION_FIELDS = 4;

  private StagesJson() {}

  static void write(JsonGenerator json, Stages stages) {
    List<Expression> results = new ArrayList<>(stages.beforeTrees());
    results.addAll(stages.afterTrees());
    Map<Expression, Integer> positions = new HashMap<>();
    json.writeObjectPropertyStart("pipeline").writeArrayPropertyStart("expressions");
    for (Expression each : ExpressionGraph.closure(results)) {
      json.writeStartArray();
      json.writeString(each.operation().name()).writeString(CordNames.of(each.precision()));
      writePositions(json, each.operands(), positions);
      double[] parameters = each.parameters();
      json.writeArray(parameters, 0, parameters.length).writeEndArray();
      positions.put(each, positions.size());
    }
    json.writeEndArray();
    writePositions(json.writeName("derived"), stages.derived(), positions);
    writePositions(json.writeName("scores"), stages.scores(), positions);
    writePositions(json.writeName("labels"), stages.labels(), positions);

    json.writeArrayPropertyStart("checks");
    for (RowCheck check : stages.checks()) {
      json.writeStartObject();
      json.writeNumberProperty("fails", requireNonNull(positions.get(check.fails())).intValue());
      json.writeBooleanProperty("refuses", check.refuses());
      json.writeNumberProperty("column", check.column());
      json.writeStringProperty("problem", check.problem());
      json.writeEndObject();
    }
    json.writeEndArray().writeArrayPropertyStart("steps");
    for (PipelineStep step : stages.steps()) {
      json.writeStartObject();
      json.writeStringProperty("name", step.name());
      json.writeStringProperty("place", step.place().name());
      json.writeNumberProperty("count", step.count());
      json.writeEndObject();
    }
    json.writeEndArray().writeEndObject();
  }

  static Stages read(Json json) {
    ExpressionGraph graph = new ExpressionGraph();
    List<Expression> all = new ArrayList<>();
    for (Json each : json.get("expressions").items()) {
      all.add(readExpression(each.items(), all, graph));
    }
    return new Stages(
        json.get("checks").items().stream().map(each -> readCheck(each, all)).toList(),
        allAt(json.get("derived"), all),
        allAt(json.get("scores"), all),
        allAt(json.get("labels"), all),
        json.get("steps").items().stream().map(StagesJson::readStep).toList());
  }

  private static void writePositions(
      JsonGenerator json, List<Expression> expressions, Map<Expression, Integer> positions) {
    json.writeStartArray();
    expressions.forEach(each -> json.writeNumber(requireNonNull(positions.get(each)).intValue()));
    json.writeEndArray();
  }

  private static Expression readExpression(
      List<Json> fields, List<Expression> earlier, ExpressionGraph graph) {
    if (fields.size() != EXPRESSION_FIELDS) {
      throw Refusal.damaged("an expression has " + fields.size() + " fields");
    }
    return graph.make(
        CordNames.parse(Operation.values(), Operation::name, fields.get(0)),
        CordNames.parse(Precision.values(), CordNames::of, fields.get(1)),
        allAt(fields.get(2), earlier),
        fields.get(3).items().stream().mapToDouble(Json::number).toArray());
  }

  private static RowCheck readCheck(Json json, List<Expression> all) {
    return new RowCheck(
        at(json.get("fails"), all),
        json.get("refuses").truth(),
        json.get("column").integer(),
        json.get("problem").text());
  }

  private static PipelineStep readStep(Json json) {
    return new PipelineStep(
        json.get("name").text(),
        CordNames.parse(PipelineStep.Place.values(), PipelineStep.Place::name, json.get("place")),
        json.get("count").integer());
  }

  private static List<Expression> allAt(Json positions, List<Expression> earlier) {
    return positions.items().stream().map(position -> at(position, earlier)).toList();
  }

  private static Expression at(Json position, List<Expression> earlier) {
    if (position.integer() < 0 || position.integer() >= earlier.size()) {
      throw Refusal.damaged("expression " + position.integer() + " is used before it is defined");
    }
    return earlier.get(position.integer());
  }
}
