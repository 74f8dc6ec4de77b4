package dev.cordwood.table.read;

import static dev.cordwood.table.read.ReadFailures.unreadable;

import dev.cordwood.table.TableException;
import dev.cordwood.table.cells.Words;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/// The one pass over a table's rows.
public final class TableRead {
  private static final int LIVE_BATCH_ROWS = 256;

  private final OpenTable table;
  private final List<ColumnRead> fields;
  private final ReadWarnings findings;

  /// `findings` gathers what the read notices.
  public TableRead(OpenTable table, List<ColumnRead> fields, ReadWarnings findings) {
    this.table = table;
    this.fields = fields;
    this.findings = findings;
  }

  /// Decodes batches and works on them on several threads, and gives `sink` the results in order.
  public <R> void inParallel(
      boolean keepsEntries,
      int batchRows,
      int threads,
      Function<CellBatch, R> work,
      Consumer<? super R> sink) {
    Selection selection = selection(false);
    selection.keepsEntries = keepsEntries;
    int rows = ReadBudget.rows(selection, batchRows);
    Set<Integer> plain = plainColumns();
    record Done<R>(R result, ReadWarnings findings) {}
    Consumer<Done<R>> deliver =
        done -> {
          findings.add(done.findings());
          sink.accept(done.result());
        };
    try (OrderedWork<Done<R>> pipeline = new OrderedWork<>(threads, deliver)) {
      for (Source.Chunk next; (next = nextChunk(selection, rows, pipeline)) != null; ) {
        Source.Chunk chunk = next;
        pipeline.submit(
            () -> {
              CellBatch batch = decode(chunk, plain);
              return new Done<>(work.apply(batch), batch.findings);
            },
            chunk.bytes() + ReadBudget.bytes(selection, rows));
      }
      pipeline.drain();
    }
  }

  /// Passes rows on as soon as they have arrived, for as long as `sink` returns true.
  public void live(Predicate<CellBatch> sink) {
    Selection selection = selection(true);
    Set<Integer> plain = plainColumns();
    int rows = ReadBudget.rows(selection, LIVE_BATCH_ROWS);
    for (Source.Chunk chunk; (chunk = next(selection, rows)) != null; ) {
      CellBatch batch = decode(chunk, plain);
      findings.add(batch.findings);
      if (!sink.test(batch)) {
        return;
      }
    }
  }

  private Selection selection(boolean isLive) {
    return new Selection(fields, table.readableColumns(), isLive, table.settings.missingWords);
  }

  /// The columns that must hold plain numbers. Also notes where `--numeric` is in vain.
  private Set<Integer> plainColumns() {
    Set<Integer> numeric = table.numericColumns();
    for (ColumnRead field : fields) {
      if (field.kind() == ColumnRead.Kind.LABEL && numeric.contains(field.column())) {
        findings.remark(
            "--numeric has no effect on %s, which is read as categories"
                .formatted(Words.column(table.source.names(), field.column())));
      }
    }
    return fields.stream()
        .filter(field -> field.isPlain() && !numeric.contains(field.column()))
        .map(ColumnRead::column)
        .collect(Collectors.toSet());
  }

  private CellBatch decode(Source.Chunk chunk, Set<Integer> plain) {
    CellBatch batch = chunk.decode();
    batch.applyFormats(table.source.names());
    Optional<String> refusal = batch.findings.formatted.refusal(plain::contains);
    if (refusal.isPresent()) {
      throw new TableException(table.name + ": " + refusal.get());
    }
    return batch;
  }

  /// Lets earlier chunks finish before a failure is thrown, so that the first fault is reported.
  private Source.@Nullable Chunk nextChunk(Selection selection, int rows, OrderedWork<?> pipeline) {
    try {
      return next(selection, rows);
    } catch (TableException failure) {
      pipeline.drain();
      throw failure;
    }
  }

  private Source.@Nullable Chunk next(Selection selection, int rows) {
    try {
      return table.source.next(selection, rows);
    } catch (IOException failure) {
      throw unreadable(table.name, failure);
    }
  }
}
