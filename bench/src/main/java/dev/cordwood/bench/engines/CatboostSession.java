package dev.cordwood.bench.engines;

import dev.cordwood.peers.CatboostPeer;
import java.nio.file.Path;

final class CatboostSession implements Session {
  private final CatboostPeer peer;
  private final int width;
  private final int textFeatures;

  CatboostSession(Path file, int width, int textFeatures) {
    this.peer = new CatboostPeer(file, "bin");
    this.width = width;
    this.textFeatures = textFeatures;
  }

  @Override
  public Calls<?> prepare(Call call, float[] rows, int size) {
    float[] out = new float[size];
    return new Calls<>(
        rows,
        width,
        size,
        values -> new TextRows(values, width, textFeatures),
        size == 1 ? input -> scoreOne(input, out) : input -> scoreBatch(input, out));
  }

  @Override
  public String description() {
    return "catboost-prediction";
  }

  @Override
  public void close() {
    peer.close();
  }

  private float[] scoreOne(TextRows input, float[] out) {
    out[0] = sigmoid(peer.margin(input.numbers[0], textFeatures == 0 ? null : input.labels[0]));
    return out;
  }

  private float[] scoreBatch(TextRows input, float[] out) {
    double[] margins = peer.margins(input.numbers, textFeatures == 0 ? null : input.labels);
    for (int row = 0; row < out.length; row++) {
      out[row] = sigmoid(margins[row]);
    }
    return out;
  }

  private static float sigmoid(double margin) {
    return (float) (1 / (1 + Math.exp(-margin)));
  }
}
