package dev.cordwood.server.protocol;

import dev.cordwood.engine.Output;
import dev.cordwood.server.scoring.Signature;
import tools.jackson.core.JsonGenerator;

/// How the values of an output are sent. The engine gives them all as floats, and NaN for a row
/// that a pipeline skips. That is null in JSON, and empty as text.
public enum ResultType {
  FLOAT,
  INTEGER,
  CLASS_NAME;

  public static ResultType of(Output output, Signature model) {
    return switch (output) {
      case LABEL ->
          model.classNames().isEmpty() || model.widths().getOrDefault(output, 1) > 1
              ? INTEGER
              : CLASS_NAME;
      case LEAF -> INTEGER;
      default -> FLOAT;
    };
  }

  public String text(float value, Signature model) {
    if (Float.isNaN(value)) {
      return "";
    }
    return switch (this) {
      case FLOAT -> Float.toString(value);
      case INTEGER -> Integer.toString((int) value);
      case CLASS_NAME -> model.classNames().get((int) value);
    };
  }

  public void write(float value, Signature model, JsonGenerator json) {
    if (Float.isNaN(value)) {
      json.writeNull();
      return;
    }
    switch (this) {
      case FLOAT -> json.writeNumber(value);
      case INTEGER -> json.writeNumber((int) value);
      case CLASS_NAME -> json.writeString(text(value, model));
    }
  }
}
