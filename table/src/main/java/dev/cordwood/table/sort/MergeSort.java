package dev.cordwood.table.sort;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/// A stable sort within a memory budget. Rows that exceed it are sorted and spilled as a run, and
/// the runs are merged, in several passes when the budget cannot buffer them all at once.
public final class MergeSort implements AutoCloseable {
  private final long budget;
  private final Path folder;
  private List<SortRow> held = new ArrayList<>();
  private long heldBytes;
  private int largestRow;
  private @Nullable RunFile spilled;
  private long rowCount;
  private int runCount;
  private int passCount;

  public MergeSort(long budget, Path folder) {
    this.budget = budget;
    this.folder = folder;
  }

  public long rowCount() {
    return rowCount;
  }

  public int runCount() {
    return runCount;
  }

  public int passCount() {
    return passCount;
  }

  public void add(SortRow row) {
    if (heldBytes + row.heapBytes() > budget && !held.isEmpty()) {
      spill();
    }
    held.add(row);
    heldBytes += row.heapBytes();
    largestRow = Math.max(largestRow, row.heapBytes());
    rowCount++;
  }

  /// Passes on all rows in order.
  public void finish(Consumer<SortRow> sink) {
    if (spilled == null) {
      Collections.sort(held);
      held.forEach(sink);
      return;
    }
    spill();
    int width = Math.clamp(budget / (RunFile.BUFFER_BYTES + largestRow), 2, Integer.MAX_VALUE);
    RunFile runs = spilled;
    for (passCount = 1; runs.runCount() > width; passCount++) {
      runs = mergeGroups(runs, width);
    }
    runs.merge(0, runs.runCount(), sink);
  }

  @Override
  public void close() {
    if (spilled != null) {
      spilled.close();
    }
  }

  private void spill() {
    if (spilled == null) {
      spilled = new RunFile(folder);
    }
    Collections.sort(held);
    held.forEach(spilled::add);
    spilled.endRun();
    runCount++;
    held = new ArrayList<>();
    heldBytes = 0;
  }

  /// Only neighbours are merged, which keeps equal rows in their order.
  private RunFile mergeGroups(RunFile runs, int width) {
    try (runs) {
      RunFile longer = new RunFile(folder);
      spilled = longer;
      for (int first = 0; first < runs.runCount(); first += width) {
        runs.merge(first, Math.min(first + width, runs.runCount()), longer::add);
        longer.endRun();
      }
      return longer;
    }
  }
}
