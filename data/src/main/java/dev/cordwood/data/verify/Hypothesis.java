package dev.cordwood.data.verify;

import dev.cordwood.data.Verification.Cause.Kind;

/// A possible cause, with the scenario in which it holds.
///
/// @param description what to tell the user if it passes its test
record Hypothesis(Kind kind, String description, Scenario scenario) {}
