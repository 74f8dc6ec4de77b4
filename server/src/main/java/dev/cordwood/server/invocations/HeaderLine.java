package dev.cordwood.server.invocations;

import dev.cordwood.server.input.RequestCells;
import dev.cordwood.server.scoring.Signature;
import dev.cordwood.server.scoring.Signature.FeatureKind;
import dev.cordwood.table.cells.BadCell;
import dev.cordwood.table.cells.NumberParser;
import java.util.List;
import java.util.stream.IntStream;

/// Tells the header line that MLflow's clients send from the first row of SageMaker's CSV.
final class HeaderLine {
  private HeaderLine() {}

  static boolean matches(List<String> line, Signature model) {
    int featureCount = model.features().size();
    boolean followsPandasIndex = line.getFirst().isEmpty() && line.size() == featureCount + 1;
    // The digits that also name the features of a model without names are no evidence.
    long names =
        line.stream()
            .filter(cell -> model.find(cell) != Signature.UNKNOWN)
            .filter(cell -> model.isNamed() || isWord(cell))
            .count();
    if (followsPandasIndex || names * 2 > featureCount) {
      return true;
    }
    // Other words are names only if they cannot be labels. A lone one is more likely a bad value.
    return line.stream().allMatch(HeaderLine::isWord)
        && (names > 0 || (featureCount > 1 && hasNumericFeature(model)));
  }

  private static boolean isWord(String cell) {
    try {
      return !NumberParser.isMissing(cell.strip())
          && !NumberParser.looksNumeric(cell.strip())
          && RequestCells.formatted(cell) == null;
    } catch (BadCell badDateOrAmount) {
      return false;
    }
  }

  private static boolean hasNumericFeature(Signature model) {
    return IntStream.range(0, model.features().size())
        .anyMatch(feature -> model.kindOf(feature) == FeatureKind.NUMBERS);
  }
}
