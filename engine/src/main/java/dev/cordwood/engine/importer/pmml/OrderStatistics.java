package dev.cordwood.engine.importer.pmml;

import dev.cordwood.engine.expression.Calculator;
import dev.cordwood.engine.expression.Expression;
import dev.cordwood.engine.expression.Operation;
import dev.cordwood.engine.importer.pmml.Aggregation.Member;
import dev.cordwood.engine.importer.pmml.fields.Document;
import dev.cordwood.engine.importer.pmml.fields.Logic;
import dev.cordwood.engine.importer.pmml.fields.PmmlLimits;
import dev.cordwood.engine.model.Limits;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/// The median or the maximum of a segmentation's results.
///
/// For classes, it finds the one whose statistic is largest. The probabilities are the mean of
/// those of the segments that gave that statistic.
final class OrderStatistics {
  private final Logic logic;
  private final Calculator calculator;
  private final List<Member> members;

  OrderStatistics(Document document, Calculator calculator, List<Member> members) {
    this.logic = document.logic;
    this.calculator = calculator;
    this.members = members;
  }

  /// It is the caller's to see to rows for which a member that counts has no result.
  Prediction of(String method, boolean isWeighted) {
    boolean isMedian = method.equals("median");
    if (isMedian) {
      Limits.check(members.size(), PmmlLimits.MAX_MEDIAN_VALUES, "segments in one median");
    }
    Prediction first = members.getFirst().prediction();
    List<Expression> statistics = new ArrayList<>();
    for (int position = 0; position < first.numbers().size(); position++) {
      List<Expression> column = column(position);
      statistics.add(
          isWeighted ? weightedMedian(column) : isMedian ? median(column) : maximum(column));
    }
    if (!first.classifies()) {
      return Prediction.ofNumber(statistics.getFirst(), false);
    }

    Expression winner = calculator.apply(Operation.ARGMAX, statistics);
    List<Expression> forWinner =
        members.stream().map(each -> calculator.pick(winner, each.prediction().numbers())).toList();
    List<Expression> gives = isMedian ? areInMiddle(forWinner) : areLargest(forWinner);
    List<Expression> probabilities = new ArrayList<>();
    for (int position = 0; position < statistics.size(); position++) {
      List<Expression> terms = only(gives, column(position), 0);
      probabilities.add(calculator.divide(calculator.sum(terms), calculator.sum(gives)));
    }
    return Prediction.ofClasses(first.classes(), probabilities, false);
  }

  private Expression maximum(List<Expression> values) {
    return only(counts(), values, Double.NEGATIVE_INFINITY).stream()
        .reduce((x, y) -> calculator.apply(Operation.MAX, x, y))
        .orElseThrow();
  }

  private Expression median(List<Expression> values) {
    List<Expression> positions = sortedPositions(values);
    List<Expression> middle =
        middleRanks().stream().map(rank -> calculator.pick(pick(rank, positions), values)).toList();
    return calculator.divide(calculator.sum(middle), calculator.constant(2));
  }

  /// The least value at which the weights so far reach half of all.
  private Expression weightedMedian(List<Expression> values) {
    List<Expression> weights =
        only(
            counts(), members.stream().map(each -> calculator.constant(each.weight())).toList(), 0);
    Expression half = calculator.divide(calculator.sum(weights), calculator.constant(2));
    List<Expression> positions = sortedPositions(values);
    Expression soFar = calculator.constant(0);
    Expression rank = calculator.constant(0);
    for (Expression position : positions) {
      soFar = calculator.add(soFar, calculator.pick(position, weights));
      rank = calculator.add(rank, calculator.less(soFar, half));
    }
    return calculator.pick(calculator.pick(rank, positions), values);
  }

  private List<Expression> areLargest(List<Expression> values) {
    Expression largest = maximum(values);
    return only(counts(), values.stream().map(each -> calculator.equal(each, largest)).toList(), 0);
  }

  private List<Expression> areInMiddle(List<Expression> values) {
    List<Expression> positions = sortedPositions(values);
    List<Expression> middle = middleRanks().stream().map(rank -> pick(rank, positions)).toList();
    return IntStream.range(0, members.size())
        .mapToObj(i -> logic.or(logic.is(middle.getFirst(), i), logic.is(middle.getLast(), i)))
        .toList();
  }

  /// The same twice if the number of members that count is odd.
  private List<Expression> middleRanks() {
    Expression last = calculator.subtract(calculator.sum(counts()), calculator.constant(1));
    Expression middle = calculator.divide(last, calculator.constant(2));
    return List.of(
        calculator.apply(Operation.FLOOR, middle), calculator.apply(Operation.CEILING, middle));
  }

  /// Members that do not count come last.
  private List<Expression> sortedPositions(List<Expression> values) {
    return calculator.sortedPositions(only(counts(), values, Double.POSITIVE_INFINITY));
  }

  /// A known position leaves the other choices uncomputed.
  private Expression pick(Expression position, List<Expression> choices) {
    return position.isConstant() && position.constant() >= 0
        ? choices.get((int) position.constant())
        : calculator.pick(position, choices);
  }

  private List<Expression> counts() {
    return members.stream().map(Member::counts).toList();
  }

  private List<Expression> column(int position) {
    return members.stream().map(each -> each.prediction().numbers().get(position)).toList();
  }

  private List<Expression> only(List<Expression> tests, List<Expression> values, double otherwise) {
    return IntStream.range(0, values.size())
        .mapToObj(
            i -> calculator.select(tests.get(i), values.get(i), calculator.constant(otherwise)))
        .toList();
  }
}
