package dev.cordwood.data.stream;

import dev.cordwood.data.TableListener;
import dev.cordwood.engine.labels.Spellings;
import dev.cordwood.engine.model.Refusal;
import dev.cordwood.table.Field;
import dev.cordwood.table.RowBatch;
import dev.cordwood.table.read.CellBatch;
import dev.cordwood.trainer.DataException;
import dev.cordwood.trainer.support.RowChecks;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/// Reads a stream's table as rows for its learner. A label gets its code for good only once its row
/// has been learned, so that a bad row leaves no trace.
public final class StreamRows {
  private final StreamLayout layout;
  private final StreamLayout.Places places;
  private final TableListener listener;
  private final String tableName;
  private final List<Field> fields = new ArrayList<>();

  /// For each feature, the target and the weight: its place among the numbers, or among the texts.
  private final int[] slots;

  private final boolean[] isText;
  private final @Nullable LabelCodes[] codes;
  private final Set<Integer> overflowed = new HashSet<>();
  private final List<Integer> kept;
  private int numberCount;
  private int textCount;

  /// `kept` are the columns to copy beside the predictions.
  public StreamRows(
      StreamLayout layout,
      StreamLayout.Places places,
      List<Integer> kept,
      String tableName,
      TableListener listener) {
    int width = places.features().size();
    this.layout = layout;
    this.places = places;
    this.kept = kept;
    this.tableName = tableName;
    this.listener = listener;
    this.slots = new int[width + 2];
    this.isText = new boolean[width + 2];
    this.codes = new LabelCodes[width];
    for (int feature = 0; feature < width; feature++) {
      codes[feature] = layout.categories.get(feature);
      addField(places.features().get(feature), codes[feature] != null);
    }
    addField(places.target(), layout.target == StreamLayout.Target.LABELS);
    if (places.weight() >= 0) {
      addField(places.weight(), false);
    }
  }

  public List<Field> fields() {
    return Stream.concat(fields.stream(), kept.stream().map(Field::text)).toList();
  }

  /// One row of a batch that was read with [#fields].
  final class Row {
    private final RowBatch batch;
    private final int row;

    Row(RowBatch batch, int row) {
      this.batch = batch;
      this.row = row;
    }

    Optional<String> fault() {
      return batch.fault(row);
    }

    String place() {
      return batch.part().orElse(tableName) + ", line " + batch.line(row);
    }

    /// Spreadsheets leave rows of bare separators at the end of a table.
    boolean isEmpty() {
      for (int field = 0; field < fields.size(); field++) {
        if (!isMissing(field)) {
          return false;
        }
      }
      return true;
    }

    /// A hash that goes on from `start` over the row's values.
    long digest(long start) {
      long hash = start + 1;
      for (int field = 0; field < fields.size() && fault().isEmpty(); field++) {
        long bits =
            isText[field] ? label(field).hashCode() : Double.doubleToLongBits(number(field));
        hash = Long.rotateLeft(hash ^ bits, 27) * 0x9E3779B97F4A7C15L;
      }
      return hash;
    }

    double[] values() {
      double[] values = new double[codes.length];
      for (int feature = 0; feature < values.length; feature++) {
        LabelCodes known = codes[feature];
        if (known == null) {
          values[feature] = number(feature);
        } else {
          String label = label(feature);
          int code = label.isEmpty() ? -1 : known.codeFor(label);
          values[feature] = code < 0 ? Double.NaN : code;
        }
      }
      return values;
    }

    /// Null if the cell is empty, or the row could not be read.
    @Nullable String kept(int index) {
      return fault().isPresent() ? null : batch.textOrNull(row, textCount + index);
    }

    boolean lacksTarget() {
      return isMissing(codes.length);
    }

    /// @throws DataException if it is missing, or no class of this stream
    double target() {
      int field = codes.length;
      if (isMissing(field)) {
        boolean isWord = isText[field] && !batch.text(row, slots[field]).isBlank();
        throw new DataException(
            "the target is missing" + (isWord ? "; if it is a class, add --not-missing" : ""));
      }
      if (!layout.hasClasses()) {
        return number(field);
      }
      int code =
          isText[field] || number(field) == (long) number(field)
              ? layout.classes.codeFor(className())
              : -1;
      if (code < 0) {
        throw new DataException(
            "the target %s is none of the classes %s"
                .formatted(
                    Refusal.quote(className()),
                    Refusal.quote(String.join(", ", layout.classes.labels()))));
      }
      return code;
    }

    double weight() {
      return places.weight() < 0 ? 1 : number(codes.length + 1);
    }

    /// Keeps the row's new labels, and returns its class if that is new.
    Optional<String> keepLabels() {
      for (int feature = 0; feature < codes.length; feature++) {
        LabelCodes known = codes[feature];
        String label = known == null ? "" : label(feature);
        if (known != null
            && !label.isEmpty()
            && !known.add(label)
            && known.codeFor(label) < 0
            && overflowed.add(feature)) {
          listener.warn(
              "%s: column %d has more than %d labels, and new ones count as missing; if they are ids, dates or dressed-up numbers, convert or --ignore it"
                  .formatted(
                      place(), places.features().get(feature) + 1, RowChecks.MAX_CATEGORIES));
        }
      }
      return layout.hasClasses() && layout.classes.add(className())
          ? Optional.of(className())
          : Optional.empty();
    }

    private boolean isMissing(int field) {
      if (!isText[field]) {
        return Double.isNaN(number(field));
      }
      return (field == codes.length ? className() : label(field)).isEmpty();
    }

    private String className() {
      return isText[codes.length]
          ? CellBatch.of(batch).className(row, slots[codes.length])
          : Spellings.of(number(codes.length));
    }

    private String label(int field) {
      return batch.label(row, slots[field]);
    }

    private double number(int field) {
      return batch.values()[row * numberCount + slots[field]];
    }
  }

  private void addField(int column, boolean asText) {
    isText[fields.size()] = asText;
    slots[fields.size()] = asText ? textCount++ : numberCount++;
    fields.add(asText ? Field.text(column) : Field.number(column));
  }
}
