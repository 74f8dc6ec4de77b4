package dev.cordwood.server.scoring;

import static dev.cordwood.server.limits.RequestFailure.bad;
import static dev.cordwood.table.cells.Words.quote;

import dev.cordwood.engine.HeldModel;
import dev.cordwood.engine.ModelException;
import dev.cordwood.engine.NamedRows;
import dev.cordwood.engine.Output;
import dev.cordwood.engine.Results;
import dev.cordwood.engine.model.InvalidRowException;
import dev.cordwood.server.limits.MemoryBudget;
import dev.cordwood.server.limits.ReplyStatus;
import dev.cordwood.server.limits.RequestFailure;
import dev.cordwood.server.metrics.ModelMetrics;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/// A model under its name, through all its versions.
public final class ServedModel {
  /// Calls of up to this many rows take too little time to be worth a change of thread.
  private static final int QUICK_ROWS = 128;

  /// A large call is scored in blocks, which bound its memory and let it give up in time.
  private static final int BLOCK_ROWS = 512;

  private static final int BLOCK_VALUES = 1 << 17;

  /// What a thread's last quick call used.
  private static final ThreadLocal<@Nullable Scratch> SCRATCH = new ThreadLocal<>();

  private record Scratch(Signature signature, NamedRows rows, Results predictions) {}

  private final String name;
  private final Supplier<HeldModel> current;
  private volatile ModelMetrics metrics = new ModelMetrics();
  private volatile long version;
  private volatile @Nullable Signature latest;

  ServedModel(String name, Supplier<HeldModel> current) {
    this.name = name;
    this.current = current;
  }

  public String name() {
    return name;
  }

  public ModelMetrics metrics() {
    return metrics;
  }

  public void resetMetrics() {
    metrics = new ModelMetrics();
  }

  public long version() {
    return version;
  }

  void wentLive(long next) {
    version = next;
  }

  /// Each version must be seen, asked for or not, to tell whether the next keeps its features.
  void takeNoteOf(HeldModel model) {
    var unused = signatureOf(model, null);
  }

  /// That of the version that is live now.
  ///
  /// @param wanted the version that the request names, if any
  public Signature signature(@Nullable String wanted) {
    try (HeldModel model = current.get()) {
      return signatureOf(model, wanted);
    }
  }

  /// Whether the answer takes so little time that other connections can wait for it.
  public boolean isQuick(ScoringRequest question) {
    if (question.rows().rowCount() > QUICK_ROWS || question.explains()) {
      return false;
    }
    if (question.outputs().equals(ScoringRequest.PREDICTION_ALONE)) {
      return true;
    }
    try (HeldModel model = current.get()) {
      return !question.outputs().contains(Output.LEAF)
          && question.outputs().stream().allMatch(model::isPlanned);
    }
  }

  /// Answers all of a question from one version.
  ///
  /// @param deadline by [System#nanoTime]
  public Answer answer(
      ScoringRequest question,
      @Nullable String wanted,
      MemoryBudget.Account account,
      long deadline) {
    try (HeldModel model = current.get()) {
      Answer answer = new Answer(name, signatureOf(model, wanted), question, account);
      if (answer.rowCount > 0) {
        score(model, question, answer, deadline);
      } else if (!question.rows().names().isEmpty()) {
        // A lone line of bad values may have been taken for a header.
        var unused = ColumnBinding.of(question.rows(), answer.signature);
      }
      return answer;
    }
  }

  private void score(HeldModel model, ScoringRequest question, Answer answer, long deadline) {
    RowFiller filler = new RowFiller(model.forest(), answer.signature, question);
    Scratch scratch = scratchFor(model, answer);
    Results results = resultsFor(question, answer, scratch);
    int widest = Math.max(answer.widestRow(), answer.signature.features().size());
    int blockRows = Math.clamp(BLOCK_VALUES / widest, 1, BLOCK_ROWS);
    for (int first = 0; first < answer.rowCount; first += blockRows) {
      if (first > 0 && System.nanoTime() - deadline > 0) {
        throw new RequestFailure(
            ReplyStatus.UNAVAILABLE,
            "only %d of the %d rows were scored in time; send fewer"
                .formatted(first, answer.rowCount));
      }
      NamedRows rows = scratch.rows().clear();
      for (int row = first; row < Math.min(answer.rowCount, first + blockRows); row++) {
        filler.fill(row, rows.add());
      }
      try {
        model.predict(rows, results);
      } catch (InvalidRowException refused) {
        throw bad("row %d: %s".formatted(first + refused.row(), refused.problem()));
      } catch (IllegalArgumentException | ModelException unsuitable) {
        throw bad(String.valueOf(unsuitable.getMessage()));
      }
      answer.put(first, results);
    }
    filler.report(metrics);
  }

  @SuppressWarnings("ReferenceEquality")
  private static Scratch scratchFor(HeldModel model, Answer answer) {
    boolean isKept = answer.rowCount <= QUICK_ROWS;
    Scratch scratch = isKept ? SCRATCH.get() : null;
    if (scratch == null || scratch.signature() != answer.signature) {
      scratch =
          new Scratch(answer.signature, model.forest().newRows(), Results.of(Output.PREDICTION));
      if (isKept) {
        SCRATCH.set(scratch);
      }
    }
    return scratch;
  }

  private static Results resultsFor(ScoringRequest question, Answer answer, Scratch scratch) {
    if (answer.reasonWidth == 0 && question.outputs().equals(ScoringRequest.PREDICTION_ALONE)) {
      return scratch.predictions();
    }
    Results results = Results.of(question.outputs().toArray(Output[]::new));
    if (answer.reasonWidth == 0) {
      return results;
    }
    return question.reasonClass().isPresent()
        ? results.withReasons(answer.reasonWidth, question.reasonClass().getAsInt())
        : results.withReasons(answer.reasonWidth);
  }

  private Signature signatureOf(HeldModel model, @Nullable String wanted) {
    Signature signature = latest;
    if (signature == null || signature.versionNumber() != model.version()) {
      boolean isNewer = signature == null || signature.versionNumber() < model.version();
      signature = new Signature(model, signature);
      if (isNewer) {
        latest = signature;
      }
    }
    if (wanted != null && !wanted.equals(signature.version())) {
      throw new RequestFailure(
          ReplyStatus.NOT_FOUND,
          "the model %s is at version %s, not %s"
              .formatted(quote(name), signature.version(), quote(wanted)));
    }
    return signature;
  }
}
