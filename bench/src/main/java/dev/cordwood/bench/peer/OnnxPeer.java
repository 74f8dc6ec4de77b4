package dev.cordwood.bench.peer;

import ai.onnxruntime.OnnxTensor;
import ai.onnxruntime.OrtEnvironment;
import ai.onnxruntime.OrtException;
import ai.onnxruntime.OrtSession;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.FloatBuffer;
import java.util.Arrays;
import java.util.Map;
import java.util.function.Function;

/// A model with one float input and a float output, run by ONNX Runtime on one thread.
public final class OnnxPeer implements AutoCloseable {
  private final OrtEnvironment environment = OrtEnvironment.getEnvironment();
  private final OrtSession session;
  private final String input;
  private final int width;
  private FloatBuffer staging = FloatBuffer.allocate(0);

  public OnnxPeer(byte[] model, int width) {
    this.width = width;
    try (OrtSession.SessionOptions options = new OrtSession.SessionOptions()) {
      environment.setTelemetry(false);
      options.setIntraOpNumThreads(1);
      options.setInterOpNumThreads(1);
      session = environment.createSession(model, options);
      input = session.getInputNames().iterator().next();
    } catch (OrtException failure) {
      throw failed(failure);
    }
  }

  /// The first output.
  public float[] predict(float[] rows) {
    return run(rows, 0, tensor -> tensor.getFloatBuffer().array());
  }

  /// The second output, of integers.
  public double[] labels(float[] rows) {
    return run(
        rows,
        1,
        tensor -> Arrays.stream(tensor.getLongBuffer().array()).asDoubleStream().toArray());
  }

  /// Reuses a direct buffer, which the runtime reads without a further copy.
  private <T> T run(float[] rows, int output, Function<OnnxTensor, T> copy) {
    if (staging.capacity() != rows.length) {
      staging =
          ByteBuffer.allocateDirect(rows.length * Float.BYTES)
              .order(ByteOrder.nativeOrder())
              .asFloatBuffer();
    }
    staging.put(0, rows);
    long[] shape = {rows.length / width, width};
    try (OnnxTensor tensor = OnnxTensor.createTensor(environment, staging, shape);
        OrtSession.Result result = session.run(Map.of(input, tensor))) {
      return copy.apply((OnnxTensor) result.get(output));
    } catch (OrtException failure) {
      throw failed(failure);
    }
  }

  @Override
  public void close() {
    try {
      session.close();
    } catch (OrtException failure) {
      throw failed(failure);
    }
  }

  private static IllegalStateException failed(OrtException failure) {
    return new IllegalStateException("ONNX Runtime failed: " + failure.getMessage(), failure);
  }
}
