package dev.cordwood.engine.labels;

/// Turns one feature's labels into the values that its trees compare. Every way into a model goes
/// through here, so a `Row`, a table and a data frame cannot disagree. A cell that is a number or a
/// truth value means what its text does.
///
/// An exact match always wins. Only then are other [Spellings] tried.
public sealed interface LabelRule permits StoredLabels, HashedLabels {
  /// The value for any label, seen in training or not.
  double code(String label);

  /// As [#code(String)], with memory to work in, so that it seldom allocates.
  double code(String label, LabelBytes bytes);

  /// The value for a label that is a whole number, which need not be spelled for it.
  double codeOfWhole(long whole, LabelBytes bytes);

  /// The value for a label that is any number but NaN.
  default double codeOfNumber(double number, LabelBytes bytes) {
    return Spellings.isWhole(number)
        ? codeOfWhole((long) number, bytes)
        : code(Spellings.of(number), bytes);
  }

  /// As [#code(String)], for a cell that a file or a data frame declares to be text.
  default double codeOfText(String label) {
    return code(label);
  }

  /// In one lookup: [#code(String)], or [#codeOfText] if `isText`, for a label that the model
  /// [#knows]; and NaN for any other.
  double codeIfKnown(String label, boolean isText);

  /// Whether the model itself shows that it was trained on this label.
  default boolean knows(String label) {
    return !Double.isNaN(codeIfKnown(label, false));
  }

  /// Whether a label that the model does not know is certain to be new.
  boolean knowsAll();
}
