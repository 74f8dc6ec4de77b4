package dev.cordwood.peers;

import ai.onnxruntime.NodeInfo;
import ai.onnxruntime.OnnxTensor;
import ai.onnxruntime.OrtEnvironment;
import ai.onnxruntime.OrtException;
import ai.onnxruntime.OrtSession;
import ai.onnxruntime.TensorInfo;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.FloatBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/// A model with one float input and a float output, run by ONNX Runtime on one thread.
public final class OnnxPeer implements AutoCloseable {
  private final OrtEnvironment environment = OrtEnvironment.getEnvironment();
  private final OrtSession session;
  private final String input;
  private final int width;

  public OnnxPeer(byte[] model, int width) {
    this.width = width;
    this.session = open(model);
    this.input = session.getInputNames().iterator().next();
  }

  /// A session that optimises the graph, and runs on the calling thread.
  static OrtSession open(byte[] model) {
    OrtEnvironment environment = OrtEnvironment.getEnvironment();
    try (OrtSession.SessionOptions options = new OrtSession.SessionOptions()) {
      environment.setTelemetry(false);
      options.setIntraOpNumThreads(1);
      options.setInterOpNumThreads(1);
      options.setOptimizationLevel(OrtSession.SessionOptions.OptLevel.ALL_OPT);
      return environment.createSession(model, options);
    } catch (OrtException failure) {
      throw failed(failure);
    }
  }

  /// The fastest way to predict that many rows of a model: the input and the last output, which for
  /// a classifier is its probabilities, are tensors over direct buffers that are used in place.
  public FixedCall prepare(int rowCount) {
    try {
      return new PinnedCall(rowCount);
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

  private <T> T run(float[] rows, int output, Function<OnnxTensor, T> copy) {
    long[] shape = {rows.length / width, width};
    try (OnnxTensor tensor = OnnxTensor.createTensor(environment, FloatBuffer.wrap(rows), shape);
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

  private final class PinnedCall implements FixedCall {
    private final FloatBuffer in;
    private final FloatBuffer out;
    private final Map<String, OnnxTensor> inputs;
    private final Map<String, OnnxTensor> outputs;
    private final float[] results;
    private final int resultsPerRow;

    PinnedCall(int rowCount) throws OrtException {
      NodeInfo last = List.copyOf(session.getOutputInfo().values()).getLast();
      long[] shape = ((TensorInfo) last.getInfo()).getShape();
      resultsPerRow = shape.length < 2 ? 1 : (int) Math.max(1, shape[1]);
      in = direct(rowCount * width);
      out = direct(rowCount * resultsPerRow);
      inputs =
          Map.of(input, OnnxTensor.createTensor(environment, in, new long[] {rowCount, width}));
      outputs =
          Map.of(
              last.getName(),
              OnnxTensor.createTensor(environment, out, new long[] {rowCount, resultsPerRow}));
      results = new float[rowCount];
    }

    @Override
    public float[] predict(float[] rows) {
      in.put(0, rows);
      try {
        session.run(inputs, outputs).close();
      } catch (OrtException failure) {
        throw failed(failure);
      }
      for (int row = 0; row < results.length; row++) {
        results[row] = out.get(row * resultsPerRow);
      }
      return results;
    }

    @Override
    public void close() {
      inputs.values().forEach(OnnxTensor::close);
      outputs.values().forEach(OnnxTensor::close);
    }
  }

  static FloatBuffer direct(int floats) {
    return ByteBuffer.allocateDirect(floats * Float.BYTES)
        .order(ByteOrder.nativeOrder())
        .asFloatBuffer();
  }

  static IllegalStateException failed(OrtException failure) {
    return new IllegalStateException("ONNX Runtime failed: " + failure.getMessage(), failure);
  }
}
