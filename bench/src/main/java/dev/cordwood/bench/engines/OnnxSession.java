package dev.cordwood.bench.engines;

import dev.cordwood.peers.FixedCall;
import dev.cordwood.peers.OnnxPeer;
import java.util.ArrayList;
import java.util.List;

final class OnnxSession implements Session {
  private final OnnxPeer peer;
  private final int width;
  private final List<FixedCall> prepared = new ArrayList<>();

  OnnxSession(byte[] model, int width) {
    this.peer = new OnnxPeer(model, width);
    this.width = width;
  }

  @Override
  public Calls<?> prepare(Call call, float[] rows, int size) {
    prepared.add(peer.prepare(size));
    return Calls.ofFloats(rows, width, size, prepared.getLast()::predict);
  }

  @Override
  public String description() {
    return "ONNX Runtime";
  }

  @Override
  public void close() {
    prepared.forEach(FixedCall::close);
    peer.close();
  }
}
