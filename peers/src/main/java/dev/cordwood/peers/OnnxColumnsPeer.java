package dev.cordwood.peers;

import ai.onnxruntime.NodeInfo;
import ai.onnxruntime.OnnxTensor;
import ai.onnxruntime.OrtEnvironment;
import ai.onnxruntime.OrtException;
import ai.onnxruntime.OrtSession;
import ai.onnxruntime.TensorInfo;
import java.nio.FloatBuffer;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/// A model with one input for each column, run by ONNX Runtime on one thread for a fixed number of
/// rows. Numbers and results are in direct buffers that are used in place. Strings have no such
/// path, and need a new tensor for each call.
public final class OnnxColumnsPeer implements AutoCloseable {
  private final OrtEnvironment environment = OrtEnvironment.getEnvironment();
  private final OrtSession session;
  private final List<String> labelNames;
  private final long[] shape;
  private final FloatBuffer[] numberColumns;
  private final String[] labelColumn;
  private final Map<String, OnnxTensor> inputs = new HashMap<>();
  private final Map<String, OnnxTensor> outputs;
  private final FloatBuffer out;
  private final float[] results;

  public OnnxColumnsPeer(
      byte[] model, List<String> numberNames, List<String> labelNames, int rowCount) {
    this.labelNames = labelNames;
    this.shape = new long[] {rowCount, 1};
    this.numberColumns = new FloatBuffer[numberNames.size()];
    this.labelColumn = new String[rowCount];
    this.session = OnnxPeer.open(model);
    try {
      for (int i = 0; i < numberColumns.length; i++) {
        numberColumns[i] = OnnxPeer.direct(rowCount);
        inputs.put(
            numberNames.get(i), OnnxTensor.createTensor(environment, numberColumns[i], shape));
      }
      NodeInfo last = List.copyOf(session.getOutputInfo().values()).getLast();
      int width = (int) ((TensorInfo) last.getInfo()).getShape()[1];
      this.results = new float[rowCount * width];
      this.out = OnnxPeer.direct(results.length);
      this.outputs =
          Map.of(
              last.getName(),
              OnnxTensor.createTensor(environment, out, new long[] {rowCount, width}));
    } catch (OrtException failure) {
      throw OnnxPeer.failed(failure);
    }
  }

  /// The last output, row after row, in an array that the next call overwrites.
  public float[] predict(float[][] numbers, String[][] labels) {
    for (int row = 0; row < numbers.length; row++) {
      for (int column = 0; column < numberColumns.length; column++) {
        numberColumns[column].put(row, numbers[row][column]);
      }
    }
    try {
      for (int column = 0; column < labelNames.size(); column++) {
        for (int row = 0; row < labels.length; row++) {
          labelColumn[row] = labels[row][column];
        }
        OnnxTensor tensor = OnnxTensor.createTensor(environment, labelColumn, shape);
        OnnxTensor old = inputs.put(labelNames.get(column), tensor);
        if (old != null) {
          old.close();
        }
      }
      session.run(inputs, outputs).close();
    } catch (OrtException failure) {
      throw OnnxPeer.failed(failure);
    }
    out.get(0, results);
    return results;
  }

  @Override
  public void close() {
    inputs.values().forEach(OnnxTensor::close);
    outputs.values().forEach(OnnxTensor::close);
    try {
      session.close();
    } catch (OrtException failure) {
      throw OnnxPeer.failed(failure);
    }
  }
}
