package dev.cordwood.engine.importer.pmml;

import static java.util.Objects.requireNonNull;

import dev.cordwood.engine.expression.Calculator;
import dev.cordwood.engine.expression.Expression;
import dev.cordwood.engine.expression.Operation;
import dev.cordwood.engine.importer.pmml.fields.Document;
import dev.cordwood.engine.importer.pmml.fields.Element;
import dev.cordwood.engine.importer.pmml.fields.Logic;
import dev.cordwood.engine.importer.pmml.fields.Scope;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;

/// Sums, averages, votes, medians and maxima of a segmentation's results.
///
/// Trees that all rows use become one ensemble. Any other segments are combined by arithmetic, in
/// which each term depends on one segment only, so that the pipeline can fold it into the leaves.
final class Aggregation {
  /// A segment's result. `counts` is 1 for the rows for which it has a say.
  record Member(Prediction prediction, double weight, Segment segment, Expression counts) {
    Expression isUsed() {
      return segment.isUsed();
    }
  }

  private final Scope scope;
  private final Document document;
  private final Logic logic;
  private final ModelKind kind;
  private final Element element;
  private final List<Segment> segments;
  private final Calculator calculator;
  private final boolean isWeighted;

  /// The method without its "weighted".
  private final String method;

  /// Whether a segment without a result leaves the whole without one.
  private final boolean needsAll;

  Aggregation(Scope scope, ModelKind kind, Element element, List<Segment> segments) {
    this.scope = scope;
    this.document = scope.document;
    this.logic = document.logic;
    this.kind = kind;
    this.element = element;
    this.segments = segments;
    this.calculator = document.values.in(kind.arithmetic());
    String written = element.choice("multipleModelMethod", "");
    this.isWeighted = written.startsWith("weighted");
    this.method = written.replace("weighted", "").toLowerCase(Locale.ROOT);
    String ifMissing = element.choice("missingPredictionTreatment", "continue");
    this.needsAll = ifMissing.equals("returnMissing") || (ifMissing.equals("continue") && !votes());
  }

  static boolean supports(String method, ModelKind kind) {
    return method.matches(
        kind.classifies()
            ? "majorityVote|weightedMajorityVote|average|weightedAverage|median|max"
            : "sum|weightedSum|average|weightedAverage|median|weightedMedian|max");
  }

  Prediction result() {
    boolean ranks = method.equals("median") || method.equals("max");
    return !ranks && segments.stream().allMatch(this::isPlainTree) ? ofTrees() : ofMembers();
  }

  private boolean votes() {
    return method.equals("majorityvote");
  }

  private double weightOf(Segment segment) {
    return isWeighted ? calculator.precision().round(segment.weight()) : 1;
  }

  private boolean isPlainTree(Segment segment) {
    WeightedTree own = segment.result().tree();
    return own != null
        && segment.isUsed().equals(logic.always)
        && own.tree().classes.isEmpty() != kind.classifies()
        && (needsAll || !own.tree().mayGiveNoResult());
  }

  private Prediction ofTrees() {
    document.pipeline.beginStep("Segmentation");
    List<WeightedTree> trees = new ArrayList<>();
    Set<String> found = new LinkedHashSet<>();
    for (Segment segment : segments) {
      WeightedTree own = requireNonNull(segment.result().tree());
      trees.add(new WeightedTree(own.tree(), weightOf(segment), own.round()));
      found.addAll(own.tree().classes);
    }
    List<String> classes = kind.ordered(found);
    TreeEnsemble.Content content =
        !kind.classifies()
            ? TreeEnsemble.Content.SCORE
            : votes() ? TreeEnsemble.Content.VOTE : TreeEnsemble.Content.PROBABILITIES;
    double total = trees.stream().mapToDouble(WeightedTree::weight).sum();
    return Prediction.ofClasses(
        classes,
        divided(TreeEnsemble.sum(scope, kind, trees, content, classes), calculator.constant(total)),
        trees.stream().anyMatch(each -> each.tree().mayGiveNoResult()));
  }

  private Prediction ofMembers() {
    Set<String> found = new LinkedHashSet<>();
    for (Segment segment : segments) {
      if (segment.prediction().classifies() != kind.classifies()) {
        throw segment.element().unsupported("its functionName differs from its MiningModel's");
      }
      found.addAll(segment.prediction().classes());
    }
    document.pipeline.beginStep("Segmentation");
    List<String> classes = kind.ordered(found);
    List<Member> members = new ArrayList<>();
    for (Segment segment : segments) {
      Prediction own = segment.prediction().over(classes, document);
      Expression counts =
          needsAll
              ? segment.isUsed()
              : logic.and(segment.isUsed(), logic.not(own.isMissing(document)));
      members.add(new Member(own, weightOf(segment), segment, counts));
    }

    Expression hasNoResult = logic.never;
    if (members.stream().noneMatch(each -> each.counts.equals(logic.always))) {
      // A sum of skipped segments is 0.
      Function<Member, Expression> test = method.equals("sum") ? Member::isUsed : Member::counts;
      hasNoResult = logic.is(calculator.sum(members.stream().map(test).toList()), 0);
    }
    Prediction result;
    if (method.equals("median") || method.equals("max")) {
      result = new OrderStatistics(document, calculator, members).of(method, isWeighted);
      hasNoResult = logic.or(hasNoResult, needsAll ? anyIsMissing(members) : logic.never);
    } else {
      List<Expression> sums =
          IntStream.range(0, Math.max(1, classes.size())).mapToObj(i -> sumOf(members, i)).toList();
      result =
          Prediction.ofClasses(
              classes,
              divided(sums, weightWhere(members, Member::counts)),
              needsAll && members.stream().anyMatch(each -> each.prediction.mayBeMissing()));
      hasNoResult = logic.or(hasNoResult, isOutvotedByMissing(members, sums));
    }
    return result.missingIf(logic.or(hasNoResult, hasTooManyMissing(members)), document);
  }

  private List<Expression> divided(List<Expression> sums, Expression totalWeight) {
    return method.equals("sum") || totalWeight.equals(logic.always)
        ? sums
        : sums.stream().map(sum -> calculator.divide(sum, totalWeight)).toList();
  }

  private Expression sumOf(List<Member> members, int position) {
    List<Expression> terms = new ArrayList<>();
    for (Member member : members) {
      Expression term = member.prediction.numbers().get(position);
      if (votes()) {
        term =
            calculator.lookUp(
                member.prediction.winnerPosition(document), Map.of((double) position, 1.0), 0);
      }
      if (member.weight != 1) {
        term = calculator.multiply(term, calculator.constant(member.weight));
      }
      terms.add(calculator.select(member.counts, term, calculator.constant(0)));
    }
    return calculator.sum(terms);
  }

  private Expression weightWhere(List<Member> members, Function<Member, Expression> test) {
    return calculator.sum(
        members.stream()
            .map(
                each ->
                    calculator.select(
                        test.apply(each), calculator.constant(each.weight), calculator.constant(0)))
            .toList());
  }

  private Expression isAbsent(Member member) {
    return logic.and(member.isUsed(), member.prediction.isMissing(document));
  }

  private Expression anyIsMissing(List<Member> members) {
    return logic.any(members.stream().map(this::isAbsent).toList());
  }

  private Expression hasTooManyMissing(List<Member> members) {
    double threshold = element.number("missingThreshold", 1);
    if (needsAll || threshold >= 1) {
      return logic.never;
    }
    Calculator doubles = document.values.doubles;
    // Weights count here under any method.
    List<Member> weighted =
        members.stream()
            .map(
                each ->
                    new Member(each.prediction, each.segment.weight(), each.segment, each.counts))
            .toList();
    Expression share =
        doubles.divide(
            weightWhere(weighted, this::isAbsent), weightWhere(weighted, Member::isUsed));
    return doubles.less(doubles.constant(threshold), share);
  }

  /// Under `continue`, no result is a candidate like any class.
  private Expression isOutvotedByMissing(List<Member> members, List<Expression> votes) {
    if (needsAll || element.choice("missingPredictionTreatment", "").equals("skipSegment")) {
      return logic.never;
    }
    Expression absent = weightWhere(members, this::isAbsent);
    Expression most =
        votes.stream().reduce((x, y) -> calculator.apply(Operation.MAX, x, y)).orElseThrow();
    return absent.equals(logic.never) ? absent : calculator.less(most, absent);
  }
}
