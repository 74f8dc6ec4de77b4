package dev.cordwood.data.federate;

import dev.cordwood.data.TableListener;
import dev.cordwood.data.columns.NamedColumns;
import dev.cordwood.data.rows.NumericRows;
import dev.cordwood.data.score.ResultLayout;
import dev.cordwood.data.score.ResultTable;
import dev.cordwood.learners.fedart.FedArt;
import dev.cordwood.table.Table;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/// Writes the class or the cluster of each row of a table, and scores them against a target.
public final class ClientPredictions {
  private static final int BATCH_ROWS = 4096;

  private final FedArt classifier;
  private final @Nullable String target;
  private final List<List<@Nullable String>> pending = new ArrayList<>();
  private final ClientScores scores;
  private long rowCount;

  /// `target` names the column of the true classes, if there is one.
  public ClientPredictions(FedArt classifier, @Nullable String target) {
    this.classifier = classifier;
    this.target = target;
    List<String> classNames = classifier.schema().classNames();
    this.scores =
        classNames.isEmpty()
            ? new ClientScores.OfClusters()
            : new ClientScores.OfClasses(classNames);
  }

  public ClientScores scores() {
    return scores;
  }

  public void write(
      Table table,
      List<Integer> ignored,
      ResultLayout layout,
      OutputStream out,
      TableListener listener) {
    List<Integer> kept = layout.keptColumns(table);
    List<Integer> textColumns = new ArrayList<>(kept);
    List<Integer> taken = new ArrayList<>(ignored);
    if (target != null) {
      textColumns.add(NamedColumns.find(table, target));
      taken.add(textColumns.getLast());
    }
    NumericRows features = NumericRows.matchingBeside(classifier.schema(), table, taken, kept);
    List<String> classNames = classifier.schema().classNames();
    ResultTable results =
        new ResultTable(
            table, layout, List.of(classNames.isEmpty() ? "cluster" : "label"), List.of(), out);
    features.read(
        table,
        textColumns,
        listener,
        (row, cells) -> {
          int answer = classifier.predict(row);
          rowCount++;
          if (target != null) {
            String cell = NumericRows.nameIn(cells.getLast());
            scores.add(answer, ClientRows.className(cell, table.name(), rowCount));
          }
          pending.add(new ArrayList<>(cells.subList(0, kept.size())));
          pending
              .getLast()
              .add(classNames.isEmpty() ? Integer.toString(answer) : classNames.get(answer));
          if (pending.size() == BATCH_ROWS) {
            flush(results);
          }
        });
    flush(results);
    results.finish();
  }

  private void flush(ResultTable results) {
    if (!pending.isEmpty()) {
      results.write(pending.size(), (row, column) -> pending.get(row).get(column), new float[0]);
      pending.clear();
    }
  }
}
