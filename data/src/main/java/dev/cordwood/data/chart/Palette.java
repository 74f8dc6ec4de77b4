package dev.cordwood.data.chart;

import java.util.List;

/// The colours of all charts.
final class Palette {
  static final String BROWN = "#8c5a2b";
  static final String GREY = "#b0b0b0";
  static final String GRID = "#e6e6e6";
  static final String GUIDE = "#666666";

  /// For lines and groups, in the order in which they are given out.
  static final List<String> SERIES =
      List.of(
          "#3b75af", "#d9542b", "#3f9b54", "#8e62b5", "#e0a818", "#2fb1bd", "#d66fb0", BROWN,
          "#9bbb3c", "#26324d");

  /// From low values to high ones.
  static final List<String> RAMP =
      List.of("#1e88e5", "#4a74dc", "#7460cc", "#9a4bb5", "#bd3a98", "#dc2f76", "#f5304f");

  private Palette() {}
}
