package dev.cordwood.learners.odac;

import dev.cordwood.trainer.support.Checks;
import java.util.Locale;
import java.util.OptionalDouble;

/// Draws one tree of clusters. Leaves are numbered from 0, from left to right.
final class TreeDrawing {
  private final String numberFormat;
  private final StringBuilder out = new StringBuilder();
  private int leafCount;
  private int nodeCount;

  TreeDrawing(int decimals) {
    numberFormat = "%." + Checks.between("the number of decimals", decimals, 1, 9) + "f";
  }

  String text(SeriesCluster root) {
    drawText(root, "");
    return out.toString();
  }

  String graphviz(SeriesCluster root) {
    out.append("digraph clusters {\n  node [shape=box, style=filled, fontname=monospace];\n");
    int unused = drawGraph(root);
    return out.append("}\n").toString();
  }

  private void drawText(SeriesCluster cluster, String indent) {
    String measures = measures(cluster);
    out.append(title(cluster)).append(measures.isEmpty() ? "" : "  " + measures).append('\n');
    for (int child = 0; child < cluster.children().size(); child++) {
      boolean last = child == cluster.children().size() - 1;
      out.append(indent).append(last ? "└── " : "├── ");
      drawText(cluster.children().get(child), indent + (last ? "    " : "│   "));
    }
  }

  /// Returns the number of the cluster's node.
  private int drawGraph(SeriesCluster cluster) {
    int node = nodeCount++;
    // Graphviz reads backslash escapes and character entities in labels.
    String title = title(cluster).replace("\\", "\\\\").replace("\"", "\\\"").replace("&", "&amp;");
    String colour = cluster.children().isEmpty() ? "#e8d5bf" : "#f4f4f4";
    out.append("  n" + node + " [label=\"" + title + "\\n" + measures(cluster))
        .append("\", fillcolor=\"" + colour + "\"];\n");
    for (SeriesCluster child : cluster.children()) {
      int below = drawGraph(child);
      out.append("  n" + node + " -> n" + below + ";\n");
    }
    return node;
  }

  private String title(SeriesCluster cluster) {
    return cluster.children().isEmpty()
        ? "cluster "
            + leafCount++
            + ": "
            + String.join(", ", cluster.names()).replaceAll("\\p{Cc}", "?")
        : cluster.series().size() + " series";
  }

  private String measures(SeriesCluster cluster) {
    return (measure("d1", cluster.diameter())
            + measure("d2", cluster.secondDiameter())
            + measure("e", cluster.bound()))
        .strip();
  }

  private String measure(String name, OptionalDouble value) {
    return value.isEmpty()
        ? ""
        : " " + name + "=" + String.format(Locale.ROOT, numberFormat, value.getAsDouble());
  }
}
