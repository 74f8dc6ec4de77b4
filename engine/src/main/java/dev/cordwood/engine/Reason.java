package dev.cordwood.engine;

/// One of the features that moved a row's score most.
///
/// @param feature the feature's name
/// @param contribution its SHAP value: what it adds to the margin, or takes from it
public record Reason(String feature, float contribution) {}
