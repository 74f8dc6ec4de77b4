package dev.cordwood.table.read;

import dev.cordwood.table.cells.Cells;
import java.text.Normalizer;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;

/// The rule of `Field.label`, in which padding and Unicode form never matter.
public record TrimmingLookup(ToDoubleFunction<String> codes, ToDoubleFunction<String> unknown)
    implements LabelLookup {
  @Override
  public double find(String label) {
    double exact = codeOf(label);
    if (!Double.isNaN(exact)) {
      return exact;
    }
    String bare = Cells.trim(label);
    return Stream.of(
            bare,
            Normalizer.normalize(bare, Normalizer.Form.NFC),
            Normalizer.normalize(bare, Normalizer.Form.NFD))
        .mapToDouble(this::codeOf)
        .filter(code -> !Double.isNaN(code))
        .findFirst()
        .orElse(Double.NaN);
  }

  @Override
  public double otherwise(String label) {
    return unknown.applyAsDouble(Cells.trim(label));
  }

  private double codeOf(String label) {
    return label.isEmpty() ? Double.NaN : codes.applyAsDouble(label);
  }
}
