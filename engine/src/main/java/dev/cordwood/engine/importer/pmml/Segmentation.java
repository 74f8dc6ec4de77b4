package dev.cordwood.engine.importer.pmml;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.cordwood.engine.expression.Expression;
import dev.cordwood.engine.expression.ExpressionGraph;
import dev.cordwood.engine.expression.Operation;
import dev.cordwood.engine.importer.pmml.fields.Document;
import dev.cordwood.engine.importer.pmml.fields.Element;
import dev.cordwood.engine.importer.pmml.fields.Logic;
import dev.cordwood.engine.importer.pmml.fields.Predicates;
import dev.cordwood.engine.importer.pmml.fields.Scope;
import dev.cordwood.engine.importer.pmml.fields.Value;
import dev.cordwood.engine.importer.pmml.fields.XmlCursor;
import dev.cordwood.engine.model.Refusal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/// Reads the segments of a `MiningModel`, and gives their joint result.
final class Segmentation {
  private static final Set<String> CHAINS = Set.of("modelChain", "multiModelChain");

  /// The operations whose result is missing if any operand is.
  private static final Set<Operation> STRICT =
      Set.of(
          Operation.CAST,
          Operation.NEGATE,
          Operation.ABS,
          Operation.EXP,
          Operation.LOG,
          Operation.ADD,
          Operation.SUBTRACT,
          Operation.MULTIPLY,
          Operation.DIVIDE,
          Operation.MIN,
          Operation.MAX,
          Operation.LOOKUP,
          Operation.BUCKET);

  private final Document document;
  private final Logic logic;
  private final Scope scope;
  private final ModelKind kind;
  private final Element element;
  private final String method;
  private final String ifMissing;
  private final List<Segment> segments = new ArrayList<>();
  private final Map<String, ChainedOutput> outputs = new LinkedHashMap<>();

  /// 1 for the rows that `selectFirst` has found no segment for so far.
  private Expression isOpen;

  Segmentation(Scope scope, ModelKind kind, Element element) {
    this.document = scope.document;
    this.logic = document.logic;
    this.scope = scope;
    this.kind = kind;
    this.element = element;
    this.method = Element.standardName(element.required("multipleModelMethod"));
    this.ifMissing = element.choice("missingPredictionTreatment", "continue");
    this.isOpen = logic.always;
    if (!List.of("continue", "returnMissing", "skipSegment").contains(ifMissing)
        || (CHAINS.contains(method) && ifMissing.equals("skipSegment"))) {
      throw element.unsupportedChoice("missingPredictionTreatment");
    }
    if (!passesOutputsOn() && !Aggregation.supports(method, kind)) {
      throw element.unsupportedChoice("multipleModelMethod");
    }
  }

  ModelResult read() {
    for (Element child = document.xml.next(); child != null; child = document.xml.next()) {
      if (!child.is("Segment")) {
        throw child.unsupportedElement();
      }
      segments.add(readSegment(child));
    }
    if (segments.isEmpty() && method.equals("sum")) {
      // JPMML's converter for XGBoost writes this for a class whose trees have no splits.
      return ModelResult.of(
          Map.of(kind.target(), Prediction.ofNumber(document.values.doubles.constant(0), false)),
          Map.of());
    } else if (segments.isEmpty()) {
      throw element.damaged("it has no Segment");
    }
    Map<String, Prediction> predictions =
        switch (method) {
          case "selectFirst" -> Map.of(kind.target(), firstOf(segments));
          case "modelChain" -> Map.of(kind.target(), endOfChain());
          case "multiModelChain" -> byTarget();
          default ->
              Map.of(kind.target(), new Aggregation(scope, kind, element, segments).result());
        };
    return ModelResult.of(predictions, new LinkedHashMap<>(outputs));
  }

  /// The segment that an `OutputField` names. Without an `id`, segments count from 1.
  Segment named(Element output) {
    String id = output.required("segmentId");
    document.limits.countSetSteps(10L * segments.size());
    for (int i = 0; i < segments.size(); i++) {
      if (id.equals(
          requireNonNullElse(segments.get(i).element().optional("id"), Integer.toString(i + 1)))) {
        return segments.get(i);
      }
    }
    throw output.damaged("there is no Segment " + Refusal.quote(id));
  }

  private boolean passesOutputsOn() {
    return CHAINS.contains(method) || method.equals("selectFirst");
  }

  private Segment readSegment(Element start) {
    document.limits.countSegment();
    XmlCursor xml = document.xml;
    Element predicate = xml.next();
    Expression isUsed =
        predicate == null
            ? logic.never
            : new Predicates(scope.inner(isOpen, false, false))
                .read(xml.whole(predicate))
                .isTrue(logic);
    Element model = predicate == null ? null : xml.next();
    if (model == null) {
      throw start.damaged("it needs a predicate and a model");
    }
    Expression isReached = logic.and(isOpen, isUsed);
    boolean isNeeded = ifMissing.equals("returnMissing") && !method.equals("selectFirst");
    // The first trees of a mean or a vote would still be divided as if all were there.
    int round = method.equals("sum") || method.equals("weightedSum") ? segments.size() : 0;
    ModelParser parser =
        new ModelParser(scope.inner(isReached, isNeeded, passesOutputsOn()), kind, model, round);
    ModelResult result = parser.read();
    Element more = xml.next();
    if (more != null) {
      throw more.unsupportedElement();
    }

    if (method.equals("selectFirst") && !ifMissing.equals("skipSegment")) {
      isOpen = logic.and(isOpen, logic.not(isUsed));
    }
    if (passesOutputsOn()) {
      Map<String, Element> fields = new HashMap<>();
      parser.outputs().forEach(field -> fields.put(field.required("name"), field));
      result
          .outputs()
          .forEach(
              (name, output) ->
                  passOn(
                      name,
                      new ChainedOutput(output, sourcesOf(fields.get(name))),
                      isReached,
                      start));
    }
    return new Segment(
        start, isUsed, new ModelResult(result.predictions(), Map.of(), result.tree()));
  }

  /// The earlier outputs that an expression reads.
  private List<ChainedOutput> sourcesOf(@Nullable Element expression) {
    if (expression == null) {
      return List.of();
    } else if (expression.is("FieldRef")) {
      ChainedOutput source = outputs.get(expression.optional("field"));
      return source == null ? List.of() : List.of(source);
    }
    return expression.children().stream().flatMap(child -> sourcesOf(child).stream()).toList();
  }

  /// The output of a segment that a row passes by is missing, or is an earlier one of that name.
  private void passOn(String name, ChainedOutput output, Expression isReached, Element segment) {
    Supplier<Value> earlier = outputs.get(name);
    ChainedOutput merged =
        isReached.equals(logic.always)
            ? output
            : new ChainedOutput(
                () -> {
                  Value value = output.get();
                  Value otherwise =
                      earlier == null
                          ? document.values.missing(value.type())
                          : document.limits.nested(earlier);
                  return document.values.choose(isReached, value, otherwise, segment);
                },
                List.of(output));
    outputs.put(name, merged);
    scope.define(name, merged);
  }

  private Prediction firstOf(List<Segment> candidates) {
    List<Prediction> predictions = candidates.stream().map(Segment::prediction).toList();
    return firstOf(candidates, predictions);
  }

  private Prediction firstOf(List<Segment> candidates, List<Prediction> predictions) {
    List<String> classes =
        predictions.size() == 1
            ? predictions.getFirst().classes()
            : kind.ordered(predictions.stream().flatMap(each -> each.classes().stream()).toList());
    Prediction result = null;
    for (int i = candidates.size() - 1; i >= 0; i--) {
      if (predictions.get(i).classifies() == classes.isEmpty()) {
        throw element.unsupported("some of its results are classes, and some are numbers");
      }
      Prediction own = predictions.get(i).over(classes, document);
      Expression isChosen = candidates.get(i).isUsed();
      if (ifMissing.equals("skipSegment")) {
        isChosen = logic.and(isChosen, logic.not(own.isMissing(document)));
      }
      result =
          result == null
              ? own.missingIf(logic.not(isChosen), document)
              : own.where(isChosen, result, document);
    }
    return requireNonNull(result);
  }

  /// The result of the last segment that a row uses.
  private Prediction endOfChain() {
    List<Segment> endings = new ArrayList<>();
    for (Segment segment : segments.reversed()) {
      if (segment.prediction().classifies() == kind.classifies()) {
        endings.add(segment);
      }
      if (segment.isUsed().equals(logic.always)) {
        break;
      }
    }
    if (endings.isEmpty()) {
      throw element.damaged("its last Segment is not of its model's functionName");
    }
    Prediction last = firstOf(endings);
    return missingWithAny(List.of(last), endings).getFirst();
  }

  /// A segment that names no target only prepares fields, unless none names one.
  private Map<String, Prediction> byTarget() {
    Map<String, List<Segment>> owners = new LinkedHashMap<>();
    for (Segment segment : segments.reversed()) {
      for (String target : segment.result().predictions().get().keySet()) {
        owners.computeIfAbsent(target, unused -> new ArrayList<>()).add(segment);
      }
    }
    if (owners.size() > 1) {
      owners.remove("");
    }
    List<Prediction> own = new ArrayList<>();
    owners.forEach(
        (target, all) -> {
          List<Segment> latest =
              all.getFirst().isUsed().equals(logic.always) ? all.subList(0, 1) : all;
          own.add(
              firstOf(
                  latest,
                  latest.stream().map(each -> each.result().prediction(target, element)).toList()));
        });
    List<Prediction> joint = missingWithAny(own, List.of());
    Map<String, Prediction> results = new LinkedHashMap<>();
    owners.keySet().forEach(target -> results.put(target, joint.get(results.size())));
    return results;
  }

  /// Under `returnMissing`, one segment without a result leaves the chain without any. Mostly the
  /// NaN gets there by itself, and a test for it would only keep the link from being folded.
  private List<Prediction> missingWithAny(List<Prediction> results, List<Segment> endings) {
    if (!ifMissing.equals("returnMissing")) {
      return results;
    }
    List<Prediction> joint = new ArrayList<>();
    for (Prediction result : results) {
      Set<Expression> sources =
          new HashSet<>(
              ExpressionGraph.closure(
                  List.of(result.numbers().getFirst()),
                  each -> !STRICT.contains(each.operation())));
      document.limits.countSetSteps(100L * (sources.size() + segments.size()));
      Expression isLost = logic.never;
      for (Segment segment : segments) {
        for (Prediction each : segment.result().predictions().get().values()) {
          boolean spreads = each.numbers().stream().anyMatch(sources::contains);
          if (!spreads && !endings.equals(List.of(segment))) {
            isLost = logic.or(isLost, logic.and(segment.isUsed(), each.isMissing(document)));
          }
        }
      }
      joint.add(result.missingIf(isLost, document));
    }
    return joint;
  }
}
