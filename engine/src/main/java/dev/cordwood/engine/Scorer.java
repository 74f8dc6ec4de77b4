package dev.cordwood.engine;

import static java.util.Objects.requireNonNull;

import dev.cordwood.device.Device;
import dev.cordwood.engine.events.BatchEvent;
import dev.cordwood.engine.events.Events;
import dev.cordwood.engine.scoring.BatchHelpers;
import dev.cordwood.engine.scoring.MatrixArrays;
import dev.cordwood.engine.scoring.NioBuffers;
import dev.cordwood.engine.scoring.OutputRule;
import dev.cordwood.engine.scoring.ResultNames;
import dev.cordwood.engine.scoring.ScoringPlan;
import dev.cordwood.engine.scoring.Workspace;
import dev.cordwood.engine.scoring.WorkspacePool;
import dev.cordwood.kernels.cpu.plan.Kernels;
import dev.cordwood.kernels.cpu.plan.Start;
import java.lang.foreign.MemorySegment;
import java.lang.ref.Cleaner;
import java.nio.Buffer;
import java.nio.ByteBuffer;
import java.nio.FloatBuffer;
import java.util.List;
import java.util.OptionalDouble;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/// Scores rows with a [Forest].
///
/// Rows are row-major, [Forest#featureCount] values each, and NaN is missing. Results are row-major
/// too, [#outputWidth] values each. A row's results have the same bits whatever the batch size,
/// thread count, kernel or device.
///
/// A scorer is immutable, and any number of platform or virtual threads may call it at once. Once
/// warm, a call on the CPU allocates nothing. After the scorer or its forest is closed, calls throw
/// [IllegalStateException], and so do calls that were in progress.
public final class Scorer implements AutoCloseable {
  private final Forest forest;
  private final int featureCount;
  private final boolean needsDoubles;
  private final OutputRule rule;
  private final Router router;
  private final Cleaner.Cleanable closeRouter;
  private final @Nullable BatchHelpers<ScoringPlan> helpers;
  private final Cleaner.@Nullable Cleanable stopHelpers;
  private final BatchHelpers.Job<ScoringPlan> sharedJob = this::scoreShare;
  private final Router.RangeScorer ranges = this::scoreRange;
  private volatile boolean closed;

  Scorer(Forest forest, OutputRule rule, Router router, int threads) {
    this.forest = forest;
    this.featureCount = forest.featureCount();
    this.needsDoubles = !forest.features().hashed().isEmpty();
    this.rule = rule;
    this.router = router;
    this.closeRouter = Forest.CLEANER.register(this, router::close);
    this.helpers = threads > 1 ? new BatchHelpers<>(threads - 1) : null;
    this.stopHelpers = helpers == null ? null : Forest.CLEANER.register(this, helpers::stop);
  }

  /// Starts with predictions, on the calling thread, from the forest's best rounds.
  public static Builder builder(Forest forest) {
    return new Builder(forest);
  }

  /// The number of results for each row.
  public int outputWidth() {
    return rule.width();
  }

  /// A name for each of a row's results, as the command writes them: `prediction`, or
  /// `prediction_0` and so on; `shap_age` and `bias`; or `prediction`, `lower` and `upper`.
  public List<String> resultNames() {
    return ResultNames.of(forest.model().metadata(), rule.output(), rule.width());
  }

  /// The kernels that this scorer runs now: scalar ones until the vector ones have proved faster.
  /// Under [Device#AUTO] the report's text names a GPU while it takes the large batches.
  public KernelReport kernels() {
    return router.report();
  }

  /// Scores one row. For several results a row, call `predict(row, 1, out)`.
  ///
  /// @throws IllegalStateException if [#outputWidth] is not 1
  public float predictOne(float[] row) {
    return scoreOne(row, row.length);
  }

  /// As [#predictOne(float\[\])], comparing in float64 where the source library does.
  public float predictOne(double[] row) {
    return scoreOne(row, row.length);
  }

  /// Scores a row that was filled by name.
  public float predictOne(Row row) {
    MatrixArrays values = row.asMatrix(forest);
    check(values);
    return scoreOne(values, featureCount);
  }

  /// Scores a row that was filled by name, into the start of `out`.
  public void predict(Row row, float[] out) {
    score(row.asMatrix(forest), Long.MAX_VALUE, 1, out, out.length);
  }

  /// Scores all rows of a batch that was filled by name, into the start of `out`.
  public void predict(NamedRows rows, float[] out) {
    score(rows.asMatrix(forest), Long.MAX_VALUE, rows.rowCount(), out, out.length);
  }

  /// Scores all rows of a matrix into the start of `out`.
  public void predict(Matrix rows, float[] out) {
    score(rows.arrays, Long.MAX_VALUE, rows.rowCount(), out, out.length);
  }

  /// As [#predict(Matrix, float\[\])], without rounding the results to float32 at the end.
  public void predict(Matrix rows, double[] out) {
    score(rows.arrays, Long.MAX_VALUE, rows.rowCount(), out, out.length);
  }

  /// Scores all rows of a view into the start of `out`, on the calling thread alone.
  public void predict(RowView rows, float[] out) {
    if (rows.featureCount() != featureCount) {
      throw new IllegalArgumentException(
          "the rows have " + rows.featureCount() + " values, and the model takes " + featureCount);
    }
    score(rows, Long.MAX_VALUE, rows.rowCount(), out, out.length);
  }

  /// Scores the first `rowCount` rows into the start of `out`.
  ///
  /// @throws IllegalArgumentException if an array is too short, or both are the same array
  public void predict(float[] rows, int rowCount, float[] out) {
    score(rows, rows.length, rowCount, out, out.length);
  }

  /// Scores the first `rowCount` rows, comparing in float64 where the source library does.
  public void predict(double[] rows, int rowCount, float[] out) {
    score(rows, rows.length, rowCount, out, out.length);
  }

  /// Scores the first `rowCount` rows, without rounding the results to float32 at the end.
  public void predict(double[] rows, int rowCount, double[] out) {
    score(rows, rows.length, rowCount, out, out.length);
  }

  /// Scores `rowCount` rows that start at a buffer's position, into the start of `out`. The buffer
  /// may be direct or on the heap, and its position and limit do not move.
  ///
  /// @throws IllegalArgumentException if too little remains of `rows`, or `out` is too short
  public void predict(FloatBuffer rows, int rowCount, float[] out) {
    scoreBuffer(rows, rowCount, out, out.length);
  }

  /// As [#predict(FloatBuffer, int, float\[\])], writing from the position of `out`, which does not
  /// move either. The buffers must not overlap; direct and read-only ones cannot be checked.
  public void predict(FloatBuffer rows, int rowCount, FloatBuffer out) {
    scoreBuffer(rows, rowCount, out, roomIn(out));
  }

  /// As [#predict(FloatBuffer, int, float\[\])], for floats at any byte position. They are read in
  /// the buffer's [ByteBuffer#order], which is big-endian unless it has been set.
  public void predict(ByteBuffer rows, int rowCount, float[] out) {
    scoreBuffer(rows, rowCount, out, out.length);
  }

  /// As [#predict(FloatBuffer, int, FloatBuffer)], with each buffer in its own byte order.
  public void predict(ByteBuffer rows, int rowCount, ByteBuffer out) {
    scoreBuffer(rows, rowCount, out, roomIn(out));
  }

  /// Scores the first `rowCount` rows of a segment of floats in native byte order.
  public void predict(MemorySegment rows, int rowCount, float[] out) {
    score(rows, rows.byteSize() / Float.BYTES, rowCount, out, out.length);
  }

  /// Scores from one segment of floats in native byte order to another, which must not overlap it.
  /// Segments of a confined arena are scored on the calling thread alone.
  public void predict(MemorySegment rows, int rowCount, MemorySegment out) {
    if (out.isReadOnly()) {
      throw new IllegalArgumentException("out is read-only");
    }
    if (rowCount > 0 && rows.asOverlappingSlice(out).isPresent()) {
      throw new IllegalArgumentException("rows and out overlap");
    }
    score(rows, rows.byteSize() / Float.BYTES, rowCount, out, out.byteSize() / Float.BYTES);
  }

  /// Ends the scorer's threads, frees its device memory, and gives up the scratch memory that no
  /// other scorer goes on to use. The forest stays open.
  @Override
  public void close() {
    closed = true;
    if (stopHelpers != null) {
      stopHelpers.clean();
    }
    closeRouter.clean();
    WorkspacePool.SHARED.trim();
  }

  /// A scorer with the same kernels that refuses no row. It need not be closed.
  Scorer forMadeUpRows() {
    return forest.model().metadata().stages().checks().isEmpty()
        ? this
        : new Scorer(forest, rule, new Router.WithoutRefusals(router), 1);
  }

  boolean needsDoubles() {
    return needsDoubles;
  }

  int featureCount() {
    return featureCount;
  }

  Forest forest() {
    return forest;
  }

  Output output() {
    return rule.output();
  }

  private void check(MatrixArrays rows) {
    if (rows.offsets != null && !forest.takesOffsets()) {
      throw new IllegalArgumentException(
          "offsets need a model whose margin is the sum of its trees");
    }
    rows.check(featureCount, forest.outputCount());
  }

  private void requireWideEnough(Object rows) {
    Object values = rows instanceof MatrixArrays matrix ? matrix.values : rows;
    if (needsDoubles
        && !(values instanceof RowView view ? view.holdsDoubles() : values instanceof double[])) {
      throw new IllegalArgumentException(
          "this model reads 32-bit hashes of labels, which floats cannot hold; pass doubles or a Row");
    }
  }

  private static int roomIn(Buffer out) {
    if (out.isReadOnly()) {
      throw new IllegalArgumentException("out is read-only");
    }
    return NioBuffers.floatsIn(out);
  }

  private void scoreBuffer(Buffer rows, int rowCount, Object out, int outValues) {
    if (rowCount > 0 && NioBuffers.overlap(rows, out)) {
      throw new IllegalArgumentException("rows and out overlap");
    }
    score(rows, NioBuffers.floatsIn(rows), rowCount, out, outValues);
  }

  private float scoreOne(Object row, int length) {
    requireOpen();
    requireWideEnough(row);
    if (rule.width() != 1) {
      throw new IllegalStateException(
          "this scorer gives " + rule.width() + " values a row; call predict(row, 1, out)");
    }
    if (length != featureCount) {
      throw new IllegalArgumentException(
          "the row has " + length + " values, and the model takes " + featureCount);
    }
    ScoringPlan plan = router.plan();
    Workspace workspace = WorkspacePool.SHARED.take();
    try {
      workspace.view(plan, row, workspace.single);
      scoreBlock(plan, workspace, 0, 1);
      return workspace.single[0];
    } finally {
      workspace.release();
    }
  }

  @SuppressWarnings("ReferenceEquality") // Results must not overwrite rows that are yet to be read.
  void score(Object rows, long rowValues, int rowCount, Object out, long outValues) {
    requireOpen();
    if (rowCount < 0) {
      throw new IllegalArgumentException("rowCount is " + rowCount);
    }
    MatrixArrays.requireRoom("rows", rowValues, rowCount, featureCount);
    MatrixArrays.requireRoom("out", outValues, rowCount, rule.width());
    Object values = rows instanceof MatrixArrays matrix ? matrix.values : rows;
    requireWideEnough(values);
    if (rows instanceof MatrixArrays matrix) {
      check(matrix);
    }
    if (rowCount > 0
        && (values == out || (rows instanceof MatrixArrays matrix && matrix.offsets == out))) {
      throw new IllegalArgumentException("rows and out are the same array");
    }
    BatchEvent event = Events.beginBatch(rowCount);
    router.route(rows, rowCount, out, ranges);
    if (event != null) {
      event.scored(rowCount);
    }
  }

  private void scoreRange(ScoringPlan plan, Object rows, int first, int end, Object out) {
    boolean shared =
        helpers != null
            && end - first > plan.blockRows
            && helpers.canReach(rows)
            && helpers.canReach(out)
            && helpers.tryRun(sharedJob, plan, rows, first, end, out);
    if (!shared && first < end) {
      scoreShare(plan, rows, first, end, out, null);
    }
  }

  /// Scores the blocks that `nextBlock` hands out, or all of them without it.
  private void scoreShare(
      ScoringPlan plan,
      Object rows,
      int from,
      int end,
      Object out,
      @Nullable AtomicInteger nextBlock) {
    int blockRows = plan.blockRows;
    Workspace workspace = WorkspacePool.SHARED.take();
    try {
      workspace.view(plan, rows, out);
      for (int own = 0; ; own++) {
        long first =
            from + (long) (nextBlock == null ? own : nextBlock.getAndIncrement()) * blockRows;
        if (first >= end) {
          return;
        }
        scoreBlock(plan, workspace, (int) first, (int) Math.min(blockRows, end - first));
      }
    } finally {
      workspace.release();
    }
  }

  private void scoreBlock(ScoringPlan plan, Workspace workspace, int firstRow, int count) {
    try {
      workspace.score(plan, firstRow, count);
    } finally {
      // If a close made the block fail, this says so in our own words.
      requireOpen();
    }
  }

  private void requireOpen() {
    if (closed) {
      throw new IllegalStateException("the scorer is closed");
    }
    forest.requireOpen();
  }

  /// The settings of a [Scorer].
  public static final class Builder {
    private static final int MAX_THREADS = 4096;

    private final Forest forest;
    private Output output = Output.PREDICTION;
    private OptionalDouble threshold = OptionalDouble.empty();
    private int rounds;
    private int threads = 1;
    private Device device = Device.AUTO;
    private boolean warmUp;
    private boolean scalarWhileCold = true;
    private @Nullable String kernel;

    private Builder(Forest forest) {
      forest.requireBaseScore();
      this.forest = forest;
      this.rounds = forest.defaultRounds();
    }

    /// What to write for each row.
    public Builder output(Output output) {
      this.output = requireNonNull(output);
      return this;
    }

    /// For [Output#LABEL] and two classes: the label is 1 when its probability is above this. The
    /// default is the model's own, usually 0.5.
    public Builder threshold(double probability) {
      if (!(probability >= 0 && probability <= 1)) {
        throw new IllegalArgumentException("the threshold must be from 0 to 1, not " + probability);
      }
      this.threshold = OptionalDouble.of(probability);
      return this;
    }

    /// Uses the first `rounds` rounds. The default is [Forest#bestRounds], or else all of them.
    public Builder rounds(int rounds) {
      forest.checkRounds(rounds);
      this.rounds = rounds;
      return this;
    }

    /// How many threads work on one large batch, the caller's included. The others help one call at
    /// a time; a call that finds them busy runs on its own thread.
    public Builder threads(int threads) {
      if (threads < 1 || threads > MAX_THREADS) {
        throw new IllegalArgumentException(
            "threads must be from 1 to " + MAX_THREADS + ", not " + threads);
      }
      this.threads = threads;
      return this;
    }

    /// Where to score. With the default, [Device#AUTO], that is the CPU unless a device module is
    /// present, and a discrete GPU is timed to be faster at a long run of large batches.
    /// [Device#OPENCL] and [Device#CUDA] score every call there, however small, and cannot give
    /// SHAP values or interactions.
    public Builder device(Device device) {
      this.device = requireNonNull(device);
      return this;
    }

    /// Makes [#build] score made-up rows until the JIT compiler has settled, so that the first real
    /// call is as fast as later ones. That takes a few seconds, and at most about ten.
    public Builder warmUp(boolean warmUp) {
      this.warmUp = warmUp;
      return this;
    }

    /// Whether scalar kernels answer until a new JVM has compiled the vector ones; they do by
    /// default. Without that the first calls are far slower, but a long job ends sooner. If the
    /// vector kernels are still slow after two seconds of calls, scalar ones take over even so.
    public Builder scalarWhileCold(boolean scalarWhileCold) {
      this.scalarWhileCold = scalarWhileCold;
      return this;
    }

    /// Forces one kernel, by its name in a [KernelReport], on every tree and batch size. This is
    /// for tests and benchmarks: a kernel that cannot serve makes [#build] fail.
    public Builder kernel(String name) {
      this.kernel = Kernels.requireKnown(name);
      return this;
    }

    /// Plans the kernels, which takes time in proportion to the forest's size. Build a scorer once
    /// and share it.
    ///
    /// @throws IllegalArgumentException if the settings do not suit the model
    /// @throws dev.cordwood.device.DeviceException if the device that was asked for is absent, too
    ///   small or wrong
    public Scorer build() {
      return settings().build();
    }

    ScorerSettings settings() {
      Start start = warmUp ? Start.WARM : scalarWhileCold ? Start.SCALAR : Start.VECTOR;
      return new ScorerSettings(forest, output, threshold, rounds, threads, device, start, kernel);
    }
  }
}
