package dev.cordwood.bench.engines;

import dev.cordwood.peers.FixedCall;
import dev.cordwood.peers.XgboostPeer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

final class XgboostSession implements Session {
  private final XgboostPeer peer;
  private final int width;
  private final List<FixedCall> prepared = new ArrayList<>();

  XgboostSession(Path file, int width) {
    this.peer = XgboostPeer.load(file, 1);
    this.width = width;
  }

  @Override
  public Calls<?> prepare(Call call, float[] rows, int size) {
    if (call.explains()) {
      return Calls.ofFloats(
          rows, width, size, call == Call.SHAP ? peer::shapValues : peer::interactionValues);
    }
    prepared.add(peer.prepare(size));
    return Calls.ofFloats(rows, width, size, prepared.getLast()::predict);
  }

  @Override
  public String description() {
    return "xgboost4j";
  }

  @Override
  public void close() {
    prepared.forEach(FixedCall::close);
    peer.close();
  }
}
