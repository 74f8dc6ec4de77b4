package dev.cordwood.data.rows;

import dev.cordwood.engine.ValueFormat;
import dev.cordwood.engine.cells.CellReading;
import dev.cordwood.engine.cells.Notation;
import dev.cordwood.engine.cells.UnreadableCell;
import dev.cordwood.table.cells.NumberParser;
import dev.cordwood.table.cells.Words;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/// Finds whether all cells of one column are dates, or money, or percentages, and how they are
/// written. One `31/01/2024` anywhere settles every `01/02/2024`, so it looks at them all.
final class FormatSurvey {
  /// After so many cells of other kinds, the column is one of labels beyond doubt.
  private static final int MAX_OTHERS = 1000;

  private final Notation notation;
  private final Set<ValueFormat> shown = new HashSet<>();
  private long formatted;
  private long others;
  private @Nullable Example first;
  private @Nullable String plainNumber;
  private @Nullable String ambiguity;
  private @Nullable String misfit;

  private record Example(String cell, String kind, String unit) {}

  FormatSurvey(Notation notation) {
    this.notation = notation;
  }

  /// Takes in a trimmed cell that is not missing.
  void add(String cell) {
    if (others > MAX_OTHERS) {
      return;
    }
    try {
      CellReading reading = notation.read(cell, null);
      if (reading != null) {
        formatted++;
        shown.add(reading.format().withUnit(""));
        requireOneKind(
            new Example(
                cell,
                reading.format().isDate() ? "dates" : reading.kind(),
                reading.format().unit()));
      } else if (NumberParser.looksNumeric(cell)) {
        plainNumber = earlier(plainNumber, cell);
      } else {
        others++;
        misfit = earlier(misfit, Words.quote(cell) + " is neither; mend it, or leave it empty");
      }
    } catch (UnreadableCell unreadable) {
      formatted++;
      if (unreadable.isAmbiguous) {
        ambiguity = earlier(ambiguity, Words.quote(cell) + " " + unreadable.problem);
      } else {
        misfit = earlier(misfit, Words.quote(cell) + " " + unreadable.problem);
      }
    }
  }

  /// Takes in the survey of later rows.
  void add(FormatSurvey later) {
    shown.addAll(later.shown);
    formatted += later.formatted;
    others += later.others;
    plainNumber = earlier(plainNumber, later.plainNumber);
    ambiguity = earlier(ambiguity, later.ambiguity);
    misfit = earlier(misfit, later.misfit);
    if (later.first != null) {
      requireOneKind(later.first);
    }
  }

  /// Whether most cells that are no plain numbers are meant as dates or amounts.
  boolean looksFormatted() {
    return formatted > others;
  }

  /// The format that reads every cell, if there is one.
  Optional<ValueFormat> format() {
    if (first == null || obstacle().isPresent()) {
      return Optional.empty();
    }
    ValueFormat general = isDates() ? ValueFormat.DATE : ValueFormat.AMOUNT;
    return Optional.of(
        (specific().size() == 1 ? specific().getFirst() : general).withUnit(first.unit));
  }

  /// Why no format reads every cell.
  Optional<String> obstacle() {
    if (misfit != null) {
      return Optional.of(misfit);
    }
    if (isDates() && plainNumber != null) {
      return Optional.of(Words.quote(plainNumber) + " is no date; mend it, or leave it empty");
    }
    if (isDates() && specific().size() > 1) {
      return Optional.of("some start with the day and others with the month");
    }
    return specific().size() == 1 ? Optional.empty() : Optional.ofNullable(ambiguity);
  }

  private boolean isDates() {
    return shown.stream().anyMatch(ValueFormat::isDate);
  }

  /// The orders of day and month, or the decimal marks, that cells have proved.
  private List<ValueFormat> specific() {
    return shown.stream()
        .filter(format -> !format.equals(ValueFormat.DATE) && !format.equals(ValueFormat.AMOUNT))
        .toList();
  }

  private void requireOneKind(Example next) {
    if (first == null) {
      first = next;
    } else if (misfit == null && !first.kind.equals(next.kind)) {
      misfit =
          "%s and %s are in different units; --numeric takes them as they are"
              .formatted(Words.quote(first.cell), Words.quote(next.cell));
    }
  }

  private static @Nullable String earlier(@Nullable String kept, @Nullable String later) {
    return kept != null ? kept : later;
  }
}
