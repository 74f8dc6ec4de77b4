package dev.cordwood.data.explain;

import dev.cordwood.data.columns.ResultColumns;
import dev.cordwood.engine.Forest;
import dev.cordwood.engine.model.ForestAccess;
import java.util.List;
import java.util.stream.IntStream;

/// What a forest's predictions or margins are of: classes, quantiles or plain values.
final class OutputCaptions {
  /// Goes before a class that is a number, which alone would say nothing in a chart.
  static final String CLASS = "class ";

  private OutputCaptions() {}

  /// A lone one of a classifier is of its last class.
  static List<String> of(Forest forest, int count) {
    List<Double> quantiles = ForestAccess.modelOf(forest).metadata().quantiles();
    if (quantiles.size() == count) {
      return quantiles.stream().map(quantile -> "quantile_" + quantile).toList();
    }
    int classCount = forest.classCount();
    if (classCount != count && (classCount != 2 || count != 1)) {
      return ResultColumns.numbered("prediction", count);
    }
    List<String> names = forest.classNames();
    return IntStream.range(classCount - count, classCount)
        .mapToObj(each -> names.isEmpty() ? Integer.toString(each) : names.get(each))
        .map(name -> name.matches("-?[\\d.]+") ? CLASS + name : name)
        .toList();
  }
}
