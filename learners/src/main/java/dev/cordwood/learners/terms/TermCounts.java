package dev.cordwood.learners.terms;

import dev.cordwood.trainer.DataException;
import dev.cordwood.trainer.Schema;
import java.util.List;
import java.util.Objects;

/// A sparse table with a row for each document and a column for each term. Its values are counts,
/// or other weights from 0 up. It is an immutable view: the arrays are not copied, and must not
/// change while it is in use.
public final class TermCounts {
  /// Takes the entries of a document.
  @FunctionalInterface
  public interface EntrySink {
    /// One term's column and value.
    void accept(int column, double value);
  }

  private static final int MAX_ARRAY_LENGTH = Integer.MAX_VALUE - 16;

  private final List<String> terms;
  private final int[] rowStarts;
  private final int[] columns;
  private final double[] values;

  TermCounts(List<String> terms, int[] rowStarts, int[] columns, double[] values) {
    this.terms = terms;
    this.rowStarts = rowStarts;
    this.columns = columns;
    this.values = values;
  }

  /// From compressed sparse rows: document `d` has the entries from `rowStarts[d]` up to
  /// `rowStarts[d + 1]`, in rising order of their columns.
  ///
  /// @throws DataException if the arrays do not fit together, a term occurs twice, or a value is
  ///   negative or not finite
  public static TermCounts sparse(
      List<String> terms, int[] rowStarts, int[] columns, double[] values) {
    TermCounts counts = new TermCounts(Schema.of(terms).featureNames(), rowStarts, columns, values);
    if (rowStarts.length == 0
        || rowStarts[0] != 0
        || rowStarts[rowStarts.length - 1] != columns.length
        || values.length != columns.length) {
      throw new DataException(
          "the row starts must go from 0 to the number of entries, and each entry needs a column and a value");
    }
    for (int document = 0; document < counts.documentCount(); document++) {
      counts.check(document);
    }
    return counts;
  }

  /// The term of each column.
  public List<String> terms() {
    return terms;
  }

  /// The number of rows.
  public int documentCount() {
    return rowStarts.length - 1;
  }

  /// Passes on a document's entries that are not 0, in rising order of their columns.
  public void forEachIn(int document, EntrySink sink) {
    Objects.checkIndex(document, documentCount());
    for (int at = rowStarts[document]; at < rowStarts[document + 1]; at++) {
      if (values[at] != 0) {
        sink.accept(columns[at], values[at]);
      }
    }
  }

  /// All values, row-major and with the zeros, as [dev.cordwood.trainer.Dataset] takes them.
  ///
  /// @throws DataException if they do not fit in an array
  public double[] toRows() {
    if ((long) documentCount() * terms.size() > MAX_ARRAY_LENGTH) {
      throw new DataException(
          documentCount() + " documents by " + terms.size() + " terms do not fit in an array");
    }
    double[] rows = new double[documentCount() * terms.size()];
    for (int document = 0; document < documentCount(); document++) {
      int start = document * terms.size();
      forEachIn(document, (column, value) -> rows[start + column] = value);
    }
    return rows;
  }

  private void check(int document) {
    int start = rowStarts[document];
    int end = rowStarts[document + 1];
    if (end < start || end > columns.length) {
      throw bad(document, "its entries go from " + start + " to " + end);
    }
    for (int at = start; at < end; at++) {
      if (columns[at] < 0 || columns[at] >= terms.size()) {
        throw bad(document, "column " + columns[at] + " is not one of " + terms.size());
      }
      if (at > start && columns[at] <= columns[at - 1]) {
        throw bad(
            document, "column " + columns[at] + " follows " + columns[at - 1] + "; they must rise");
      }
      if (!(values[at] >= 0 && Double.isFinite(values[at]))) {
        throw bad(document, "a value is " + values[at] + ", and must be a finite number from 0 up");
      }
    }
  }

  private static DataException bad(int document, String problem) {
    return new DataException("document " + (document + 1) + ": " + problem);
  }
}
