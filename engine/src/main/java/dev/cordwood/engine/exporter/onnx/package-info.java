/// Writes ONNX graphs.
@NullMarked
package dev.cordwood.engine.exporter.onnx;

import org.jspecify.annotations.NullMarked;
