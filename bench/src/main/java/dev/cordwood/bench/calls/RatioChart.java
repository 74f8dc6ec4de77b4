package dev.cordwood.bench.calls;

import dev.cordwood.bench.support.MarkdownTable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/// Speed-ups as an SVG bar chart, with a bar for each call on each model. The models are in the
/// order of their weakest bars, best first.
final class RatioChart {
  // In pixels.
  private static final int LABELS = 310;
  private static final int LONGEST_BAR = 380;
  private static final int TOP = 60;
  private static final int BAR = 16;
  private static final int GAP = 12;

  private static final List<String> COLOURS = List.of("#8c5a2b", "#6f8fa8");

  private final String title;
  private final Map<String, Map<String, Double>> byModel = new LinkedHashMap<>();
  private final List<String> calls = new ArrayList<>();

  RatioChart(String title) {
    this.title = title;
  }

  boolean isEmpty() {
    return byModel.isEmpty();
  }

  void add(String model, String call, double ratio) {
    if (Double.isFinite(ratio)) {
      byModel.computeIfAbsent(model, key -> new LinkedHashMap<>()).put(call, ratio);
      if (!calls.contains(call)) {
        calls.add(call);
      }
    }
  }

  String svg() {
    double most =
        byModel.values().stream()
            .flatMap(ratios -> ratios.values().stream())
            .reduce(1.0, Math::max);
    StringBuilder body = new StringBuilder(text(16, 26, "start", title));
    for (int call = 0; call < calls.size(); call++) {
      body.append(bar(LABELS + 150 * call, 36, BAR, call))
          .append(text(LABELS + 150 * call + 22, 48, "start", calls.get(call)));
    }
    int y = TOP;
    for (Map.Entry<String, Map<String, Double>> model : bestFirst()) {
      body.append(
          text(LABELS - 10, y + BAR * model.getValue().size() / 2 + 4, "end", model.getKey()));
      for (Map.Entry<String, Double> ratio : model.getValue().entrySet()) {
        int length = (int) Math.round(LONGEST_BAR * ratio.getValue() / most);
        body.append(bar(LABELS, y, length, calls.indexOf(ratio.getKey())))
            .append(text(LABELS + length + 6, y + 12, "start", label(ratio.getValue())));
        y += BAR;
      }
      y += GAP;
    }
    return """
        <svg xmlns="http://www.w3.org/2000/svg" width="%d" height="%d" font-family="sans-serif" font-size="13">
        <rect width="100%%" height="100%%" fill="white"/>
        %s</svg>
        """
        .formatted(LABELS + LONGEST_BAR + 60, y + GAP, body);
  }

  private List<Map.Entry<String, Map<String, Double>>> bestFirst() {
    return byModel.entrySet().stream()
        .sorted(Comparator.comparingDouble(model -> -Collections.min(model.getValue().values())))
        .toList();
  }

  private static String label(double ratio) {
    return MarkdownTable.number(ratio < 10 ? "%.1fx" : "%.0fx", ratio);
  }

  private static String bar(int x, int y, int length, int call) {
    return "<rect x=\"%d\" y=\"%d\" width=\"%d\" height=\"%d\" fill=\"%s\"/>\n"
        .formatted(x, y, length, BAR - 2, COLOURS.get(call % COLOURS.size()));
  }

  private static String text(int x, int y, String anchor, String content) {
    return "<text x=\"%d\" y=\"%d\" text-anchor=\"%s\">%s</text>\n"
        .formatted(x, y, anchor, content);
  }
}
