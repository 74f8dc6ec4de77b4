package dev.cordwood.server.scoring;

import dev.cordwood.engine.Forest;
import dev.cordwood.engine.Row;
import dev.cordwood.engine.model.Features;
import dev.cordwood.engine.model.ForestAccess;
import dev.cordwood.server.input.RequestCells;
import dev.cordwood.table.cells.NumberParser;
import java.util.BitSet;
import java.util.HashSet;
import java.util.Set;
import java.util.regex.Pattern;

/// The label lists of a LightGBM file that does not say which features own them. A [Row] settles
/// that from its cells, so text that spells a number must reach it as a number.
final class UnownedLabels {
  private static final Pattern WHOLE = Pattern.compile("0|-?[1-9]\\d{0,17}");

  private final BitSet candidates = new BitSet();
  private final Set<String> labels = new HashSet<>();
  private final boolean hasLikelyOwners;

  UnownedLabels(Forest forest) {
    Features features = ForestAccess.modelOf(forest).metadata().features();
    features.labelLists().candidates().forEach(each -> candidates.set(each.column()));
    features.labelLists().lists().forEach(labels::addAll);
    this.hasLikelyOwners = features.labelProblem().isEmpty();
  }

  /// Whether the file at least suggests which features have labels.
  boolean hasLikelyOwners() {
    return hasLikelyOwners;
  }

  boolean mayOwn(int feature) {
    return candidates.get(feature);
  }

  boolean has(String label) {
    return labels.contains(label);
  }

  void set(int feature, String text, Row into) {
    if (WHOLE.matcher(text).matches()) {
      into.set(feature, Long.parseLong(text));
    } else if (text.equalsIgnoreCase("true") || text.equalsIgnoreCase("false")) {
      into.set(feature, text.equalsIgnoreCase("true"));
    } else if (!labels.contains(text)
        && (NumberParser.isMissing(text) || NumberParser.looksNumeric(text))) {
      into.set(feature, RequestCells.NUMBERS.parse(text));
    } else {
      into.set(feature, text);
    }
  }
}
