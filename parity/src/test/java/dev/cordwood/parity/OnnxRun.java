package dev.cordwood.parity;

import ai.onnxruntime.NodeInfo;
import ai.onnxruntime.OnnxJavaType;
import ai.onnxruntime.OnnxTensor;
import ai.onnxruntime.OrtEnvironment;
import ai.onnxruntime.OrtException;
import ai.onnxruntime.OrtSession;
import ai.onnxruntime.TensorInfo;
import dev.cordwood.engine.Forest;
import java.nio.DoubleBuffer;
import java.nio.FloatBuffer;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/// What ONNX Runtime gives for rows of a forest, from an export of it with either kind of inputs.
///
/// @param labels row-major; none for a regression
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record OnnxRun(double[] predictions, List<String> labels, OnnxJavaType firstInputType) {
  static OnnxRun of(Path file, Forest forest, double[] rows) throws OrtException {
    OrtEnvironment runtime = OrtEnvironment.getEnvironment();
    runtime.setTelemetry(false);
    Map<String, OnnxTensor> inputs = new HashMap<>();
    try (OrtSession.SessionOptions options = new OrtSession.SessionOptions()) {
      options.setIntraOpNumThreads(1);
      try (OrtSession session = runtime.createSession(file.toString(), options)) {
        List<NodeInfo> declared = List.copyOf(session.getInputInfo().values());
        for (int i = 0; i < declared.size(); i++) {
          int column = i;
          double[] cells =
              IntStream.range(0, rows.length)
                  .filter(at -> at % declared.size() == column)
                  .mapToDouble(at -> rows[at])
                  .toArray();
          TensorInfo info = (TensorInfo) declared.get(i).getInfo();
          inputs.put(declared.get(i).getName(), tensor(info, cells, forest, i));
        }
        try (OrtSession.Result result = session.run(inputs)) {
          return new OnnxRun(
              EdgeRows.doubles(
                  ((OnnxTensor) result.get(result.size() - 1)).getFloatBuffer().array()),
              result.size() == 1 ? List.of() : labelsIn((OnnxTensor) result.get(0)),
              ((TensorInfo) declared.getFirst().getInfo()).type);
        }
      }
    } finally {
      inputs.values().forEach(OnnxTensor::close);
    }
  }

  private static OnnxTensor tensor(TensorInfo info, double[] cells, Forest forest, int feature)
      throws OrtException {
    OrtEnvironment runtime = OrtEnvironment.getEnvironment();
    long[] shape = {cells.length / info.getShape()[1], info.getShape()[1]};
    return switch (info.type) {
      case FLOAT ->
          OnnxTensor.createTensor(runtime, FloatBuffer.wrap(EdgeRows.floats(cells)), shape);
      case DOUBLE -> OnnxTensor.createTensor(runtime, DoubleBuffer.wrap(cells), shape);
      default ->
          OnnxTensor.createTensor(
              runtime,
              Arrays.stream(cells)
                  .mapToObj(
                      code -> Double.isNaN(code) ? "" : forest.categories(feature).get((int) code))
                  .toArray(String[]::new),
              shape);
    };
  }

  private static List<String> labelsIn(OnnxTensor tensor) throws OrtException {
    return tensor.getInfo().type == OnnxJavaType.STRING
        ? List.of((String[]) tensor.getValue())
        : Arrays.stream(tensor.getLongBuffer().array()).mapToObj(Long::toString).toList();
  }
}
