package dev.cordwood.engine.importer.pmml;

import static java.util.Objects.requireNonNullElse;

import dev.cordwood.engine.expression.Expression;
import dev.cordwood.engine.importer.pmml.fields.Document;
import dev.cordwood.engine.model.DecisionRule;
import dev.cordwood.engine.model.Link;
import dev.cordwood.engine.model.Objective;
import dev.cordwood.engine.model.Pairing;
import java.util.List;

/// A document's result, in the terms of `PipelineBuilder.build`.
record Scores(List<Expression> scores, List<Expression> labels, Objective objective) {
  static Scores of(Prediction prediction, Document document) {
    Prediction.Ending ending = endingOf(prediction);
    if (!prediction.classifies()) {
      return new Scores(ending.margins(), List.of(), regression(ending.link()));
    }
    DecisionRule rule =
        ending.pairing() == Pairing.NEGATION ? DecisionRule.BINARY_LOGIT : DecisionRule.MULTICLASS;
    Objective objective = new Objective("classification", rule, ending.link());
    return new Scores(
        ending.margins(),
        prediction.winner() == null ? List.of() : List.of(prediction.winnerPosition(document)),
        objective
            .withPairing(ending.pairing())
            .withClasses(prediction.classes(), objective.threshold()));
  }

  /// The numbers of each target in turn.
  static Scores ofSeveral(List<Prediction> predictions) {
    List<Prediction.Ending> endings = predictions.stream().map(Scores::endingOf).toList();
    Link link = endings.getFirst().link();
    if (predictions.stream().noneMatch(Prediction::classifies)
        && endings.stream().allMatch(ending -> ending.link() == link)) {
      return new Scores(
          endings.stream().map(ending -> ending.margins().getFirst()).toList(),
          List.of(),
          regression(link));
    }
    return new Scores(
        predictions.stream().flatMap(each -> each.numbers().stream()).toList(),
        List.of(),
        regression(Link.IDENTITY));
  }

  private static Prediction.Ending endingOf(Prediction prediction) {
    return requireNonNullElse(
        prediction.ending(),
        new Prediction.Ending(prediction.numbers(), Pairing.NONE, Link.IDENTITY));
  }

  private static Objective regression(Link link) {
    return new Objective("regression", DecisionRule.REGRESSION, link);
  }
}
