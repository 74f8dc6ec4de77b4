package dev.cordwood.kernels.device.training;

import dev.cordwood.kernels.device.DeviceArena;

/// How much of a tree a device can work on at once, in the memory that the rows have left free.
///
/// @param slots the histograms in the pool
/// @param jobs the most jobs of a pass, each of which may need two slots
record HistogramBudget(int slots, int jobs) {
  /// Enough for a full pass, and for as many leaves again to wait with their histograms.
  private static final int SLOTS_PER_JOB = 4;

  /// Takes at most half of the free memory, but always enough for one job.
  static HistogramBudget of(DeviceArena arena, ResidentRows rows, long histogramBytes) {
    long searchBytes = SearchStage.bytesForJob(rows.layout.featureCount());
    long affordable =
        Math.min(
            arena.freeBytes() / 2 / (histogramBytes + searchBytes / SLOTS_PER_JOB),
            arena.hardware().maxBufferBytes() / Math.max(histogramBytes, searchBytes));
    // A tree has no more leaves than rows.
    int slots = Math.clamp(Math.min(affordable, rows.count), 2, SLOTS_PER_JOB * JobTable.MAX_JOBS);
    return new HistogramBudget(slots, Math.max(1, slots / SLOTS_PER_JOB));
  }

  /// The most passes that may follow one of so many jobs. Each of their jobs needs one slot.
  int followingPasses(int firstJobs) {
    return jobs < JobTable.FOLLOWING_JOBS
        ? 0
        : Math.min(
            JobTable.MAX_FOLLOWING_PASSES, (slots - 2 * firstJobs) / JobTable.FOLLOWING_JOBS);
  }
}
