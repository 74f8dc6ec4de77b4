package dev.cordwood.server.scoring;

import static dev.cordwood.server.limits.RequestFailure.bad;
import static dev.cordwood.table.cells.Words.quote;

import dev.cordwood.engine.Forest;
import dev.cordwood.engine.ModelException;
import dev.cordwood.engine.Row;
import dev.cordwood.engine.ValueFormat;
import dev.cordwood.engine.model.ForestAccess;
import dev.cordwood.server.input.InputRows;
import dev.cordwood.server.input.Records;
import dev.cordwood.server.input.RequestCells;
import dev.cordwood.server.metrics.ModelMetrics;
import dev.cordwood.server.scoring.ScoringRequest.Codes;
import dev.cordwood.server.scoring.Signature.FeatureKind;
import dev.cordwood.table.cells.BadCell;
import dev.cordwood.table.cells.CellLayout;
import dev.cordwood.table.cells.NumberParser;
import java.util.List;

/// Hands a request's cells to the engine's [Row]s, whose rule then says what each one means. On the
/// way it counts missing values and unseen labels.
final class RowFiller {
  private final Forest forest;
  private final Signature signature;
  private final InputRows input;
  private final RequestCells cells;
  private final List<CellLayout> layouts;
  private final Codes codes;
  private final int[] featureOfColumn;
  private final int featureCount;
  private final double missingMarker;

  private long presentValues;
  private long labels;
  private long unseenLabels;

  RowFiller(Forest forest, Signature signature, ScoringRequest question) {
    this.forest = forest;
    this.signature = signature;
    this.input = question.rows();
    this.cells = input.cells();
    this.layouts = input instanceof InputRows.Grid grid ? grid.layouts() : List.of();
    this.codes = question.codes();
    this.featureOfColumn = ColumnBinding.of(input, signature);
    this.featureCount = forest.featureCount();
    this.missingMarker = forest.missingValue();
  }

  void fill(int row, Row into) {
    switch (input) {
      case InputRows.Grid grid -> fillFromGrid(row, grid, into);
      case InputRows.Columns columns -> fillFromColumns(row, columns, into);
      case Records records -> fillRecord(row, records, into);
    }
  }

  /// To be called once all rows are scored.
  void report(ModelMetrics metrics) {
    long values = (long) input.rowCount() * featureCount;
    metrics.countInput(
        input.rowCount(), values, Math.max(0, values - presentValues), labels, unseenLabels);
  }

  private void fillFromGrid(int row, InputRows.Grid grid, Row into) {
    int first = grid.first() + row * grid.width();
    for (int column = 0; column < featureOfColumn.length; column++) {
      set(row, column, first + column, into);
    }
  }

  private void fillFromColumns(int row, InputRows.Columns columns, Row into) {
    for (int column = 0; column < featureOfColumn.length; column++) {
      set(row, column, columns.starts().get(column) + row, into);
    }
  }

  private void fillRecord(int row, Records records, Row into) {
    int known = 0;
    int unknownColumn = -1;
    for (int cell = records.startOf(row); cell < records.startOf(row + 1); cell++) {
      int column = records.columnOf(cell);
      if (featureOfColumn[column] != Signature.UNKNOWN) {
        set(row, column, cell, into);
        known++;
      } else if (unknownColumn < 0) {
        unknownColumn = column;
      }
    }
    if (unknownColumn >= 0 && known < featureCount) {
      throw ColumnBinding.unknownField(row, records.names().get(unknownColumn), signature);
    }
  }

  private void set(int row, int column, int cell, Row into) {
    int feature = featureOfColumn[column];
    if (feature == Signature.UNKNOWN) {
      return;
    }
    FeatureKind kind = signature.kindOf(feature);
    try {
      if (cells.kind(cell) == RequestCells.Kind.FAULT) {
        throw new IllegalArgumentException(cells.text(cell));
      } else if (kind == FeatureKind.NUMBERS) {
        setNumber(feature, numberOf(feature, cell), into);
      } else if (cells.kind(cell) == RequestCells.Kind.NUMBER && Double.isNaN(cells.number(cell))) {
        into.set(feature, Double.NaN);
      } else if (kind == FeatureKind.UNSETTLED) {
        setUnsettled(feature, cell, labelOf(feature, column, cell), into);
      } else if (isCode(kind, cell)) {
        setCode(feature, cells.number(cell), into);
      } else {
        setLabel(feature, cell, labelOf(feature, column, cell), into);
      }
    } catch (IllegalArgumentException | BadCell | ModelException failure) {
      List<String> names = input.names();
      String field = names.isEmpty() ? signature.features().get(feature) : names.get(column);
      throw bad("row %d, field %s: %s".formatted(row, quote(field), failure.getMessage()));
    }
  }

  private double numberOf(int feature, int cell) {
    ValueFormat format = signature.formatOf(feature);
    return format != null && cells.kind(cell) == RequestCells.Kind.TEXT
        ? format.read(cells.text(cell))
        : cells.number(cell);
  }

  private void setNumber(int feature, double number, Row into) {
    into.set(feature, number);
    if (!Double.isNaN(number) && number != missingMarker) {
      presentValues++;
    }
  }

  private boolean isCode(FeatureKind kind, int cell) {
    return switch (codes) {
      case NONE -> false;
      case WHERE_NO_LABEL_IS_A_NUMBER ->
          kind == FeatureKind.WORDS
              && (cells.kind(cell) == RequestCells.Kind.NUMBER
                  || cells.kind(cell) == RequestCells.Kind.WHOLE);
      case ALL -> kind != FeatureKind.HASHED;
    };
  }

  private void setCode(int feature, double code, Row into) {
    if (Double.isNaN(code) || code == missingMarker) {
      into.set(feature, Double.NaN);
      return;
    }
    List<String> known = forest.categories(feature);
    if (code < 0 || code >= known.size() || code != Math.rint(code)) {
      throw new IllegalArgumentException(
          "%s is no category code from 0 to %d; send a label such as %s"
              .formatted(code, known.size() - 1, quote(known.get(0))));
    }
    into.set(feature, known.get((int) code));
    presentValues++;
    labels++;
  }

  /// As in a table, a known label wins over the layout.
  private String labelOf(int feature, int column, int cell) {
    String text = cells.text(cell);
    String bare = layouts.isEmpty() ? text : layouts.get(column).strip(text);
    if (bare.length() == text.length()) {
      return text;
    }
    boolean isKnown =
        signature.kindOf(feature) == FeatureKind.UNSETTLED
            ? signature.unowned.has(text)
            : ForestAccess.ruleOf(forest, feature).knows(text);
    return isKnown ? text : bare;
  }

  private void setLabel(int feature, int cell, String label, Row into) {
    // As in a table, a known label wins over a marker such as NA, and CatBoost hashes a marker.
    boolean isMarker =
        NumberParser.isMissing(label.strip()) && !ForestAccess.ruleOf(forest, feature).knows(label);
    if (!isMarker || signature.kindOf(feature) == FeatureKind.HASHED) {
      setAsSent(feature, cell, label, into);
    }
    if (isMarker) {
      return;
    }
    presentValues++;
    labels++;
    if (forest.isUnseenLabel(feature, label)) {
      unseenLabels++;
    }
  }

  private void setUnsettled(int feature, int cell, String text, Row into) {
    if (codes == Codes.ALL && !signature.unowned.hasLikelyOwners()) {
      throw new IllegalArgumentException(
          "category codes need a model that says which features have labels; "
              + "name them with 'cordwood pack --labelled'");
    }
    setAsSent(feature, cell, text, into);
    if (!NumberParser.isMissing(text)) {
      presentValues++;
    }
  }

  private void setAsSent(int feature, int cell, String text, Row into) {
    switch (cells.kind(cell)) {
      case NUMBER -> into.set(feature, cells.number(cell));
      case WHOLE -> into.set(feature, cells.whole(cell));
      case TRUTH -> into.set(feature, cells.truth(cell));
      case TEXT, FAULT -> {
        if (signature.unowned.mayOwn(feature)) {
          signature.unowned.set(feature, text, into);
        } else {
          into.set(feature, text);
        }
      }
    }
  }
}
