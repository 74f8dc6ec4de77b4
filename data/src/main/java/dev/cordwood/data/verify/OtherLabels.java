package dev.cordwood.data.verify;

import dev.cordwood.data.Verification.Cause.Kind;
import dev.cordwood.engine.Forest;
import dev.cordwood.engine.model.EditDistance;
import dev.cordwood.engine.model.ForestAccess;
import dev.cordwood.engine.model.Refusal;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/// Hypotheses that the training side read some of the table's labels otherwise.
final class OtherLabels {
  /// Known labels that pandas reads as missing.
  private static final Pattern MARKER = Pattern.compile("(?i)none|null|nan|n/?a");

  private static final Pattern CODE = Pattern.compile("\\d{1,9}(\\.0*)?");
  private static final int MAX_UNSEEN = 500;
  private static final int MAX_UNSEEN_TRIED_ALONE = 10;
  private static final int MAX_STAND_INS = 300;

  private record Cell(int feature, String label) {}

  private final Evidence evidence;
  private final Forest forest;

  /// Those of the unexplained rows come first.
  private final List<Cell> cells;

  private OtherLabels(Evidence evidence, Forest forest) {
    this.evidence = evidence;
    this.forest = forest;
    this.cells =
        evidence.allRows().stream()
            .flatMap(row -> row.labels.entrySet().stream())
            .map(cell -> new Cell(cell.getKey(), cell.getValue()))
            .filter(cell -> !cell.label().isEmpty())
            .distinct()
            .toList();
  }

  static Stream<Hypothesis> propose(Evidence evidence) {
    return evidence.subject().model().forest().stream()
        .flatMap(forest -> new OtherLabels(evidence, forest).all());
  }

  private Stream<Hypothesis> all() {
    List<Cell> unseen =
        cells.stream()
            .filter(cell -> !ForestAccess.ruleOf(forest, cell.feature()).knows(cell.label()))
            .limit(MAX_UNSEEN)
            .toList();
    List<Hypothesis> all = new ArrayList<>();
    misspelt(unseen).ifPresent(all::add);
    Map<Cell, Double> asCodes = new LinkedHashMap<>();
    Map<Cell, Double> asNew = new LinkedHashMap<>();
    for (Cell cell : unseen) {
      int stored = forest.categories(cell.feature()).size();
      if (stored > 0 && !MARKER.matcher(cell.label()).matches()) {
        asNew.put(cell, (double) stored);
      }
      if (stored > 0 && CODE.matcher(cell.label()).matches()) {
        asCodes.put(cell, Double.valueOf(cell.label()));
      }
    }
    coding(asCodes, "The table holds codes in place of labels, such as %s; add --category-codes.")
        .ifPresent(all::add);
    coding(
            asNew,
            "Labels that the model has not seen, such as %s, are missing here, and were a new category to the training side.")
        .ifPresent(all::add);
    for (Cell cell : cells) {
      if (MARKER.matcher(cell.label()).matches()) {
        coding(Map.of(cell, Double.NaN), "The training side read the label %s as missing.")
            .ifPresent(all::add);
      }
    }
    unseen.stream().limit(MAX_UNSEEN_TRIED_ALONE).flatMap(this::standIns).forEach(all::add);
    return all.stream();
  }

  /// Every unseen label at once, as the known one that it is nearly.
  private Optional<Hypothesis> misspelt(List<Cell> unseen) {
    Map<Cell, Double> codes = new LinkedHashMap<>();
    String example = "";
    for (Cell cell : unseen) {
      Optional<String> meant =
          nearestFirst(cell).findFirst().filter(known -> EditDistance.isNear(cell.label(), known));
      if (meant.isPresent()) {
        codes.put(cell, forest.categoryCode(cell.feature(), meant.get()));
        example = example.isEmpty() ? meant.get() : example;
      }
    }
    return coding(
        codes, "Labels are spelt otherwise than in training, such as %s for %s.", example);
  }

  private Stream<Hypothesis> standIns(Cell unseen) {
    return nearestFirst(unseen)
        .limit(MAX_STAND_INS)
        .flatMap(
            known ->
                coding(
                    Map.of(unseen, forest.categoryCode(unseen.feature(), known)),
                    "The model has not seen the label %s, which the training side scored as it does %s.",
                    known)
                    .stream());
  }

  /// CatBoost lists no labels, so there the other labels of the table and other cases are tried.
  private Stream<String> nearestFirst(Cell unseen) {
    List<String> stored = forest.categories(unseen.feature());
    String lower = unseen.label().strip().toLowerCase(Locale.ROOT);
    Stream<String> known =
        !stored.isEmpty() || lower.isEmpty()
            ? stored.stream()
            : Stream.concat(
                    Stream.of(
                        unseen.label().strip(),
                        lower,
                        lower.toUpperCase(Locale.ROOT),
                        lower.substring(0, 1).toUpperCase(Locale.ROOT) + lower.substring(1)),
                    cells.stream()
                        .filter(cell -> cell.feature() == unseen.feature())
                        .map(Cell::label))
                .filter(label -> ForestAccess.ruleOf(forest, unseen.feature()).knows(label));
    return known
        .distinct()
        .map(label -> Map.entry(label, EditDistance.between(unseen.label(), label)))
        .sorted(Comparator.comparingInt(Map.Entry::getValue))
        .map(Map.Entry::getKey);
  }

  private Optional<Hypothesis> coding(Map<Cell, Double> codes, String format) {
    return coding(codes, format, "");
  }

  /// `format` is given the first of the cells, and then the label that it stands for.
  private Optional<Hypothesis> coding(Map<Cell, Double> codes, String format, String meant) {
    Scenario scenario =
        evidence
            .scenario()
            .withInputs(
                (row, values) ->
                    row.labels.forEach(
                        (feature, label) ->
                            values[feature] =
                                codes.getOrDefault(new Cell(feature, label), values[feature])));
    return codes.keySet().stream()
        .findFirst()
        .map(
            cell ->
                Refusal.quote(cell.label())
                    + " in "
                    + evidence.subject().featureName(cell.feature()))
        .map(
            example ->
                new Hypothesis(
                    Kind.LABELS, format.formatted(example, Refusal.quote(meant)), scenario));
  }
}
