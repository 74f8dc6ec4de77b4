package dev.cordwood.data.columns;

import dev.cordwood.engine.ValueFormat;
import dev.cordwood.engine.cells.CellReading;
import dev.cordwood.engine.cells.DateCells;
import dev.cordwood.engine.cells.DecimalMark;
import dev.cordwood.engine.cells.Notation;
import dev.cordwood.engine.cells.UnreadableCell;
import dev.cordwood.table.Field;
import dev.cordwood.table.TableOptions;
import dev.cordwood.table.cells.BadCell;
import dev.cordwood.table.cells.CellFormat;
import dev.cordwood.table.cells.DateOrder;
import dev.cordwood.table.cells.NumberForm;
import dev.cordwood.table.cells.NumberParser;
import dev.cordwood.table.read.ColumnRead;
import dev.cordwood.table.read.ReadSettings;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/// Has a table read dates, money and percentages by the engine's rules, as a `Row` does.
///
/// @param learned how a model's feature was written in training; null for any column
public record EngineFormat(@Nullable ValueFormat learned) implements CellFormat {
  private static final EngineFormat ANY = new EngineFormat(null);

  /// Options under which every field of numbers takes such cells.
  public static TableOptions addedTo(TableOptions options) {
    return ReadSettings.of(options).format.equals(ANY)
        ? options
        : ReadSettings.changed(options, settings -> settings.format = ANY);
  }

  /// Reads a column of numbers, which are plain unless they have a format.
  public static Field field(int column, @Nullable ValueFormat format) {
    return format == null
        ? Field.number(column)
        : ColumnRead.formatted(column, new EngineFormat(format)).asField();
  }

  /// What a table's parser knows, in the engine's terms.
  public static Notation notationOf(NumberParser table) {
    return new Notation(
        switch (table.mark()) {
          case POINT -> DecimalMark.POINT;
          case COMMA -> DecimalMark.COMMA;
          case UNKNOWN -> DecimalMark.UNKNOWN;
          case UNKNOWN_EUROPEAN -> DecimalMark.UNKNOWN_EUROPEAN;
        },
        table.isMarkDeclared(),
        switch (table.dateOrder()) {
          case DAY_FIRST -> Notation.Order.DAY_FIRST;
          case MONTH_FIRST -> Notation.Order.MONTH_FIRST;
          case UNKNOWN -> Notation.Order.UNKNOWN;
        });
  }

  @Override
  public NumberForm.@Nullable Reading read(String cell, NumberParser table) {
    try {
      CellReading reading = notationOf(table).read(cell, learned);
      if (reading != null) {
        return new NumberForm.Reading(
            new NumberForm(reading.kind(), unitOf(reading)), reading.value());
      }
      if (learned == null || NumberParser.isMissing(cell) || NumberParser.looksNumeric(cell)) {
        return null;
      }
      throw UnreadableCell.ofOtherKind(cell, learned);
    } catch (UnreadableCell unreadable) {
      throw new BadCell(unreadable.cell, unreadable.problem);
    }
  }

  @Override
  public double ofNumber(double number) {
    return learned == null ? number : learned.read(number);
  }

  @Override
  public boolean isDate() {
    return learned != null && learned.isDate();
  }

  @Override
  public DateOrder orderShownBy(Stream<String> cells) {
    return switch (DateCells.orderShownBy(cells)) {
      case DAY_FIRST -> DateOrder.DAY_FIRST;
      case MONTH_FIRST -> DateOrder.MONTH_FIRST;
      case UNKNOWN -> DateOrder.UNKNOWN;
    };
  }

  private static String unitOf(CellReading reading) {
    if (reading.format().isDate()) {
      return NumberForm.TIME.unit();
    }
    return reading.kind().equals(CellReading.PERCENTAGES) ? "fractions of 1" : "bare numbers";
  }
}
