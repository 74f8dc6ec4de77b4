package dev.cordwood.engine.importer.pmml;

import dev.cordwood.engine.expression.Calculator;
import dev.cordwood.engine.expression.Expression;
import dev.cordwood.engine.expression.Operation;
import dev.cordwood.engine.importer.pmml.fields.Document;
import dev.cordwood.engine.model.Link;
import dev.cordwood.engine.model.Pairing;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/// A model's result for its target. If it has none for a row, all its numbers are NaN.
///
/// @param numbers a regression's one value, or the probability of each class
/// @param classes none for a regression
/// @param winner the position of the predicted class; null if that is the first likeliest
/// @param ending how the numbers follow from margins; null if that is not a link
record Prediction(
    List<Expression> numbers,
    List<String> classes,
    @Nullable Expression winner,
    boolean mayBeMissing,
    @Nullable Ending ending) {

  /// A last step that an `Objective` can take, which leaves the margins their usual meaning.
  record Ending(List<Expression> margins, Pairing pairing, Link link) {}

  static Prediction ofNumber(Expression value, boolean mayBeMissing) {
    return ofClasses(List.of(), List.of(value), mayBeMissing);
  }

  static Prediction ofClasses(
      List<String> classes, List<Expression> numbers, boolean mayBeMissing) {
    return new Prediction(numbers, classes, null, mayBeMissing, null);
  }

  Prediction withWinner(@Nullable Expression position) {
    return new Prediction(numbers, classes, position, mayBeMissing, ending);
  }

  Prediction withEnding(List<Expression> margins, Pairing pairing, Link link) {
    return new Prediction(
        numbers, classes, winner, mayBeMissing, new Ending(margins, pairing, link));
  }

  boolean classifies() {
    return !classes.isEmpty();
  }

  Expression isMissing(Document document) {
    return mayBeMissing
        ? document.values.doubles.isMissing(numbers.getFirst())
        : document.logic.never;
  }

  /// NaN where there is no result.
  Expression winnerPosition(Document document) {
    Calculator doubles = document.values.doubles;
    return winner != null
        ? winner
        : doubles.select(
            isMissing(document), doubles.missing(), doubles.apply(Operation.ARGMAX, numbers));
  }

  /// The same result, with a number for each of some classes, which include its own.
  Prediction over(List<String> all, Document document) {
    if (all.equals(classes)) {
      return this;
    }
    Calculator doubles = document.values.doubles;
    document.limits.countSetSteps((long) all.size() * classes.size());
    Expression zero =
        mayBeMissing
            ? doubles.multiply(numbers.getFirst(), doubles.constant(0))
            : doubles.constant(0);
    List<Expression> spread =
        all.stream()
            .map(name -> classes.contains(name) ? numbers.get(classes.indexOf(name)) : zero)
            .toList();
    Prediction result = ofClasses(all, spread, mayBeMissing);
    if (winner == null && all.stream().filter(classes::contains).toList().equals(classes)) {
      return result;
    }
    List<Expression> positions =
        classes.stream().map(name -> doubles.constant(all.indexOf(name))).toList();
    return result.withWinner(doubles.pick(winnerPosition(document), positions));
  }

  /// This result where a test is 1, and else another over the same classes.
  Prediction where(Expression test, Prediction otherwise, Document document) {
    if (test.isConstant()) {
      return test.constant() == 1 ? this : otherwise;
    }
    Calculator doubles = document.values.doubles;
    List<Expression> chosen =
        IntStream.range(0, numbers.size())
            .mapToObj(i -> doubles.select(test, numbers.get(i), otherwise.numbers.get(i)))
            .toList();
    Prediction result = ofClasses(classes, chosen, mayBeMissing || otherwise.mayBeMissing);
    return winner == null && otherwise.winner == null
        ? result
        : result.withWinner(
            doubles.select(test, winnerPosition(document), otherwise.winnerPosition(document)));
  }

  /// No result where a test is 1.
  Prediction missingIf(Expression test, Document document) {
    List<Expression> none = Collections.nCopies(numbers.size(), document.values.doubles.missing());
    return ofClasses(classes, none, true).where(test, this, document);
  }
}
