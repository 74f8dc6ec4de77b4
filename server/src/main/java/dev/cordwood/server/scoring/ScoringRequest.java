package dev.cordwood.server.scoring;

import dev.cordwood.engine.Output;
import dev.cordwood.server.input.InputRows;
import java.util.List;
import java.util.OptionalInt;

/// What a request asks of a model, whichever protocol it came by.
///
/// @param outputs each at most once
/// @param reasons the most to give for each row; 0 for none
/// @param reasonClass the class or target that they explain, if not the predicted one
/// @param codes which numbers are category codes rather than labels
public record ScoringRequest(
    InputRows rows, List<Output> outputs, int reasons, OptionalInt reasonClass, Codes codes) {
  public static final List<Output> PREDICTION_ALONE = List.of(Output.PREDICTION);

  public enum Codes {
    NONE,
    /// In a matrix without names, those of features whose labels are words. Such a number can be no
    /// label, and it is what the library's arrays hold.
    WHERE_NO_LABEL_IS_A_NUMBER,
    ALL
  }

  /// Whether it needs SHAP values, which take far longer than scores.
  public boolean explains() {
    return reasons > 0
        || outputs.contains(Output.SHAP)
        || outputs.contains(Output.SHAP_INTERACTIONS);
  }
}
