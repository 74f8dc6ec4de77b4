package dev.cordwood.engine.model;

import dev.cordwood.kernels.layout.Precision;
import java.util.BitSet;

/// Tells the values of a row that are a model's marker for a missing value.
public final class MissingMarker {
  private final double marker;
  private final boolean comparesFloats;

  /// The columns that hold the codes of labels, which only XGBoost compares with its marker.
  private final BitSet exempt = new BitSet();

  public MissingMarker(Metadata metadata) {
    Features features = metadata.features();
    this.marker = features.missing();
    this.comparesFloats = metadata.arithmetic().inputs() == Precision.FLOAT32;
    if (!metadata.isFromXgboost()) {
      features.categories().keySet().forEach(exempt::set);
      features.hashed().forEach(exempt::set);
    }
  }

  /// A value that came through float32, such as -999.9, is a marker too.
  public boolean marks(int column, double value) {
    return mayMark((float) value)
        && (comparesFloats || value == marker || value == (float) marker)
        && !exempt.get(column);
  }

  /// False rules out every value that rounds to this one.
  public boolean mayMark(float rounded) {
    return rounded == (float) marker;
  }
}
