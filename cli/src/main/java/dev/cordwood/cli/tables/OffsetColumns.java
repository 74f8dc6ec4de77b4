package dev.cordwood.cli.tables;

import dev.cordwood.cli.common.Failure;
import dev.cordwood.engine.Forest;
import dev.cordwood.table.Table;
import java.util.List;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import picocli.CommandLine.Option;

/// The option that gives each row a base margin.
public final class OffsetColumns {
  private static final Pattern TRAINED_WITH_OFFSETS = Pattern.compile("\"offsets\": ?true");

  @Option(
      names = "--offset",
      paramLabel = "COLUMN",
      split = ",",
      description =
          "Each row's base margin, as XGBoost's base_margin or LightGBM's init_score. Name one for each class or target.")
  private List<String> names = List.of();

  public boolean isGiven() {
    return !names.isEmpty();
  }

  /// None, or one for each output.
  public List<Integer> in(Table table, Forest forest, Consumer<String> warn) {
    if (!isGiven() && forest.provenance().filter(TRAINED_WITH_OFFSETS.asPredicate()).isPresent()) {
      warn.accept("the model was trained with --offset, and is scored without; name the column");
    }
    int outputCount = forest.outputCount();
    if (isGiven() && !forest.takesOffsets()) {
      throw Failure.wrongCall("--offset needs a model whose margin is the sum of its trees");
    }
    if (isGiven() && names.size() != outputCount) {
      throw Failure.wrongCall(
          "--offset needs a column for each of the model's %d outputs, not %d"
              .formatted(outputCount, names.size()));
    }
    return NamedColumns.findAll(table, names);
  }
}
