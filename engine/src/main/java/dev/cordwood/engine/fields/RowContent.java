package dev.cordwood.engine.fields;

/// What was set in one `Row`.
public sealed interface RowContent permits RowCells, OpenCells {
  void clear();

  void setNumber(int feature, double number);

  void setWhole(int feature, long whole);

  void setTruth(int feature, boolean truth);

  void setText(int feature, String label);

  void setOffsets(double[] margins);

  /// The cells as the forest that is about to score them reads them.
  RowCells coded();
}
