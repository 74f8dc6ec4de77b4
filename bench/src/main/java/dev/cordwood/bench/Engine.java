package dev.cordwood.bench;

import dev.cordwood.engine.Forest;
import dev.cordwood.engine.Scorer;
import dev.cordwood.peers.CatboostPeer;
import dev.cordwood.peers.FixedCall;
import dev.cordwood.peers.LightgbmPeer;
import dev.cordwood.peers.OnnxPeer;
import dev.cordwood.peers.SyntheticRows;
import dev.cordwood.peers.XgboostPeer;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.function.Supplier;

/// The contenders. Each goes from raw rows to probabilities on one thread.
public enum Engine {
  CORDWOOD,
  /// The library that trained the model, as its JVM binding ships it.
  LIBRARY,
  ONNX_RUNTIME;

  /// An engine with a model and the rows to score.
  static final class Session implements AutoCloseable {
    /// Scores all rows, and gives each one's first result.
    final Supplier<float[]> batch;

    /// Scores the row with an index.
    final IntToDoubleFunction single;

    private final Runnable closer;

    private Session(Supplier<float[]> batch, IntToDoubleFunction single, Runnable closer) {
      this.batch = batch;
      this.single = single;
      this.closer = closer;
    }

    @Override
    public void close() {
      closer.run();
    }
  }

  boolean takes(Workload workload) {
    return this != ONNX_RUNTIME || workload.fitsOnnx();
  }

  Session open(Workload workload, SyntheticRows rows) throws IOException {
    Path file = workload.model(rows.width);
    int width = rows.width;
    float[] out = new float[rows.labels.length];
    float[][] singles = new float[out.length][];
    Arrays.setAll(singles, row -> Arrays.copyOfRange(rows.values, row * width, (row + 1) * width));
    return switch (this) {
      case CORDWOOD ->
          workload == Workload.LIGHTGBM_DOUBLES
              ? cordwood(Forest.load(file), rows.doubles(), out)
              : cordwood(Forest.load(file), rows.values, singles, out);
      case LIBRARY ->
          switch (workload.library) {
            case XGBOOST -> {
              XgboostPeer peer = XgboostPeer.load(file, 1);
              yield prepared(peer::prepare, rows.values, singles, peer::close);
            }
            case LIGHTGBM -> lightgbm(new LightgbmPeer(file), rows.doubles(), out);
            case CATBOOST -> catboost(new CatboostPeer(file, "json"), singles, out);
          };
      case ONNX_RUNTIME -> {
        OnnxPeer peer = new OnnxPeer(OnnxExport.of(file), width);
        yield prepared(peer::prepare, rows.values, singles, peer::close);
      }
    };
  }

  private static Session cordwood(Forest forest, float[] rows, float[][] singles, float[] out) {
    Scorer scorer = Scorer.builder(forest).threads(1).build();
    int width = scorer.outputWidth();
    float[] all = width == 1 ? out : new float[out.length * width];
    return new Session(
        () -> {
          scorer.predict(rows, out.length, all);
          for (int row = 0; row < out.length && width > 1; row++) {
            out[row] = all[row * width];
          }
          return out;
        },
        row -> {
          if (width == 1) {
            return scorer.predictOne(singles[row]);
          }
          scorer.predict(singles[row], 1, all);
          return all[0];
        },
        forest::close);
  }

  private static Session cordwood(Forest forest, double[] rows, float[] out) {
    Scorer scorer = Scorer.builder(forest).threads(1).build();
    double[][] singles = split(rows, out.length);
    return new Session(
        () -> {
          scorer.predict(rows, out.length, out);
          return out;
        },
        row -> scorer.predictOne(singles[row]),
        forest::close);
  }

  private static double[][] split(double[] rows, int count) {
    int width = rows.length / count;
    double[][] singles = new double[count][];
    Arrays.setAll(singles, row -> Arrays.copyOfRange(rows, row * width, (row + 1) * width));
    return singles;
  }

  private static Session prepared(
      IntFunction<FixedCall> prepare, float[] rows, float[][] singles, Runnable closer) {
    FixedCall all = prepare.apply(singles.length);
    FixedCall one = prepare.apply(1);
    return new Session(
        () -> all.predict(rows),
        row -> one.predict(singles[row])[0],
        () -> {
          all.close();
          one.close();
          closer.run();
        });
  }

  private static Session lightgbm(LightgbmPeer peer, double[] rows, float[] out) {
    double[][] singles = split(rows, out.length);
    return new Session(
        () -> {
          double[] scores = peer.predict(rows, 0);
          for (int row = 0; row < out.length; row++) {
            out[row] = (float) scores[row];
          }
          return out;
        },
        row -> peer.predictOne(singles[row]),
        peer::close);
  }

  private static Session catboost(CatboostPeer peer, float[][] singles, float[] out) {
    return new Session(
        () -> {
          double[] margins = peer.margins(singles, null);
          for (int row = 0; row < out.length; row++) {
            out[row] = (float) sigmoid(margins[row]);
          }
          return out;
        },
        row -> sigmoid(peer.margin(singles[row])),
        peer::close);
  }

  private static double sigmoid(double margin) {
    return 1 / (1 + Math.exp(-margin));
  }
}
