package dev.cordwood.bench.engines;

import dev.cordwood.peers.LightgbmPeer;
import java.nio.file.Path;

final class LightgbmSession implements Session {
  private final LightgbmPeer peer;
  private final int width;

  LightgbmSession(Path file, int width) {
    this.peer = new LightgbmPeer(file);
    this.width = width;
  }

  @Override
  public Calls<?> prepare(Call call, float[] rows, int size) {
    float[] out = new float[call == Call.SHAP ? size * (width + 1) : size];
    if (call == Call.SHAP) {
      return Calls.ofDoubles(rows, width, size, values -> narrow(peer.contributions(values), out));
    } else if (size > 1) {
      return Calls.ofDoubles(rows, width, size, values -> narrow(peer.predict(values, 0), out));
    }
    return Calls.ofDoubles(
        rows,
        width,
        size,
        row -> {
          out[0] = (float) peer.predictOne(row);
          return out;
        });
  }

  @Override
  public String description() {
    return "lightgbm4j";
  }

  @Override
  public void close() {
    peer.close();
  }

  private static float[] narrow(double[] results, float[] out) {
    for (int i = 0; i < out.length; i++) {
      out[i] = (float) results[i];
    }
    return out;
  }
}
