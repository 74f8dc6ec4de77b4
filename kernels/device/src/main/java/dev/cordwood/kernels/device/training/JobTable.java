package dev.cordwood.kernels.device.training;

import dev.cordwood.kernels.device.DeviceArena;
import dev.cordwood.kernels.device.driver.DeviceMemory;
import java.lang.foreign.MemorySegment;
import java.util.List;
import java.util.stream.Stream;

/// The jobs between two waits: those that the host has chosen, and then the idle ones of further
/// passes.
final class JobTable {
  /// A tile is this many rows for each thread of a group.
  static final int ROWS_PER_THREAD = 16;

  /// The most that the host chooses for one pass.
  static final int MAX_JOBS = 128;

  /// The jobs of each pass that the device chooses.
  static final int FOLLOWING_JOBS = 4;

  static final int MAX_FOLLOWING_PASSES = 31;
  static final int CAPACITY = MAX_JOBS + MAX_FOLLOWING_PASSES * FOLLOWING_JOBS;

  /// One launch of each kernel, over `jobCount` jobs that have no more than so many tiles.
  record Pass(int firstJob, int jobCount, int partitionedTiles, int builtTiles) {
    /// Its leaves are among this pass's children, and each may add a tile that is not full.
    Pass following(int firstPassTiles) {
      int tiles = firstPassTiles + FOLLOWING_JOBS;
      return new Pass(firstJob + jobCount, FOLLOWING_JOBS, tiles, tiles);
    }
  }

  /// That of all kernels which work by tiles.
  final int groupSize;

  private final DeviceArena arena;
  private final Outbox jobs;

  JobTable(DeviceArena arena) {
    this.arena = arena;
    this.jobs = new Outbox(arena, (long) CAPACITY * Job.BYTES);
    this.groupSize =
        Stream.of(
                TrainingKernel.PARTITION_ROWS,
                TrainingKernel.BUILD_HISTOGRAMS,
                TrainingKernel.BUILD_ERA_HISTOGRAMS)
            .mapToInt(arena::groupSize)
            .min()
            .orElseThrow();
  }

  DeviceMemory memory() {
    return jobs.memory;
  }

  int tileRows() {
    return ROWS_PER_THREAD * groupSize;
  }

  Pass send(Job only) {
    return send(List.of(only), List.of());
  }

  /// Returns the pass of the `chosen` jobs. The arena must wait before the next are sent.
  Pass send(List<Job> chosen, List<Job> idle) {
    int[] partitioned = new int[chosen.size() + 1];
    int[] built = new int[chosen.size() + 1];
    jobs.send(
        bytes -> {
          for (int i = 0; i < chosen.size(); i++) {
            Job job = chosen.get(i);
            job.put(bytes, partitioned[i], built[i]);
            partitioned[i + 1] = partitioned[i] + job.partitionedTiles(tileRows());
            built[i + 1] = built[i] + job.builtTiles(tileRows());
          }
          idle.forEach(job -> job.put(bytes, 0, 0));
        });
    return new Pass(0, chosen.size(), partitioned[chosen.size()], built[chosen.size()]);
  }

  /// Waits, and returns how many rows the first job has sent left.
  int readLeftCount() {
    int[] placed = new int[1];
    arena.read(jobs.memory, Job.BYTES - 3 * Integer.BYTES, MemorySegment.ofArray(placed));
    return placed[0];
  }
}
