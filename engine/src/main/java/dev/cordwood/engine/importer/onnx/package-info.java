/// ONNX-ML tree ensembles.
@NullMarked
package dev.cordwood.engine.importer.onnx;

import org.jspecify.annotations.NullMarked;
