package dev.cordwood.bench.engines;

import dev.cordwood.bench.models.OnnxExport;
import dev.cordwood.bench.models.Workload;
import dev.cordwood.bench.models.Workload.Library;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/// The contenders. Each goes from raw rows to results on one thread, unless the [Call] says two.
public enum Engine {
  CORDWOOD("Cordwood"),
  /// The library that trained the model, as its JVM binding ships it. For scikit-learn, which has
  /// none, that is ONNX Runtime.
  LIBRARY("Library"),
  ONNX_RUNTIME("ONNX Runtime"),

  // These need a process of their own, and so only run in duels.
  /// The jars of Cordwood's last release.
  RELEASE("Release"),
  /// The checkout on another JDK.
  JAVA_21("Java 21"),
  /// Intel's native library, through daal4py.
  ONEDAL("oneDAL");

  public final String title;

  Engine(String title) {
    this.title = title;
  }

  public boolean isCordwood() {
    return this == CORDWOOD || this == RELEASE || this == JAVA_21;
  }

  public boolean takes(Workload workload, Call call) {
    boolean isXgboost = workload.library == Library.XGBOOST;
    boolean takesText = workload.textFeatures() > 0;
    return switch (this) {
      case CORDWOOD, JAVA_21 -> !takesText || call == Call.PREDICT || call.explains();
      case RELEASE -> !takesText && call != Call.INTERACTIONS;
      case LIBRARY ->
          call == Call.PREDICT
              || (call == Call.SHAP && (isXgboost || workload.library == Library.LIGHTGBM))
              || (call == Call.INTERACTIONS && isXgboost);
      case ONNX_RUNTIME -> call == Call.PREDICT && workload.fitsOnnx();
      case ONEDAL -> call == Call.PREDICT && isXgboost && workload.fitsOnnx();
    };
  }

  /// Loads the model in this JVM.
  public Session open(Workload workload, int features) throws IOException {
    Path file = workload.model(features);
    return switch (this) {
      case CORDWOOD -> new CordwoodSession(workload, file);
      case LIBRARY ->
          switch (workload.library) {
            case XGBOOST -> new XgboostSession(file, features);
            case LIGHTGBM -> new LightgbmSession(file, features);
            case CATBOOST -> new CatboostSession(file, features, workload.textFeatures());
            case SCIKIT_LEARN -> new OnnxSession(Files.readAllBytes(file), features);
          };
      case ONNX_RUNTIME -> new OnnxSession(OnnxExport.of(file), features);
      case RELEASE, JAVA_21, ONEDAL ->
          throw new IllegalArgumentException(this + " runs only in bin/bench calls");
    };
  }
}
