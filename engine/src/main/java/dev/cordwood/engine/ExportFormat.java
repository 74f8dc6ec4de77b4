package dev.cordwood.engine;

import dev.cordwood.engine.exporter.Export;
import dev.cordwood.engine.exporter.lightgbm.LightgbmExporter;
import dev.cordwood.engine.exporter.onnx.OnnxExporter;
import dev.cordwood.engine.exporter.xgboost.XgboostExporter;
import dev.cordwood.engine.model.Model;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;

/// The formats of other libraries that [Forest#export] writes. Later releases may add formats.
public enum ExportFormat {
  /// A JSON model for XGBoost 3.1 and later.
  XGBOOST,
  /// A text model for LightGBM 4.
  LIGHTGBM,
  /// An ONNX graph whose input is one matrix of rows, in which labels are their codes.
  ONNX,
  /// An ONNX graph with an input for each feature, by its name, in which labels are strings.
  ONNX_COLUMNS;

  /// Leaves the stream open, and returns the warnings.
  List<String> write(Model model, OutputStream out) throws IOException {
    Export export =
        switch (this) {
          case XGBOOST -> XgboostExporter.write(model, out);
          case LIGHTGBM -> LightgbmExporter.write(model, out);
          case ONNX -> OnnxExporter.write(model, false, out);
          case ONNX_COLUMNS -> OnnxExporter.write(model, true, out);
        };
    return export.warnings();
  }
}
