package dev.cordwood.data.model;

import dev.cordwood.device.Device;
import dev.cordwood.engine.Output;
import org.jspecify.annotations.Nullable;

/// What a model is to say of each row. Null leaves a setting to the model.
///
/// @param threshold the probability above which the label is 1
/// @param rounds how many of a forest's rounds to use
public record OutputSettings(
    Output output, @Nullable Double threshold, @Nullable Integer rounds, Device device) {
  static OutputSettings of(Output output) {
    return new OutputSettings(output, null, null, Device.CPU);
  }
}
