package dev.cordwood.cli.cluster;

import dev.cordwood.data.cluster.ClusterRows;
import dev.cordwood.data.cluster.GroupedRows;
import dev.cordwood.data.support.Decimals;
import dev.cordwood.data.support.Printable;
import dev.cordwood.learners.odac.SeriesCluster;
import dev.cordwood.learners.quality.ClusterQuality;
import dev.cordwood.learners.quality.ClusterScore;
import dev.cordwood.trainer.support.JsonText;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/// What `cluster` found.
///
/// @param facts all of it, in order; the text shows those that are single values
/// @param details the table or the tree that follows them in the text
record ClusterReport(Map<String, Object> facts, String details) {
  static ClusterReport of(GroupedRows groups, ClusterRows.@Nullable ClassColumn reference) {
    int[] sizes = new int[groups.groupCount];
    Arrays.stream(groups.groupOfRow).filter(group -> group >= 0).forEach(group -> sizes[group]++);
    Map<String, Object> facts = start(groups.method, groups.groupOfRow.length, groups.groupCount);
    facts.put("unassigned", groups.groupOfRow.length - Arrays.stream(sizes).sum());
    facts.put("sizes", Arrays.stream(sizes).boxed().toList());
    facts.putAll(groups.facts);
    int nameWidth =
        IntStream.range(0, sizes.length).map(each -> groups.nameOf(each).length()).max().orElse(0);
    String layout = "%-" + Math.max(nameWidth, "overall".length()) + "s %9s";
    StringBuilder table = new StringBuilder(layout.formatted("", "rows"));
    if (reference == null) {
      for (int group = 0; group < sizes.length; group++) {
        table.append('\n').append(layout.formatted(name(groups, group), sizes[group]));
      }
      return new ClusterReport(facts, table + "\n");
    }
    ClusterQuality<Integer> quality = ClusterQuality.of(groups.groupOfRow, reference.numbers);
    facts.put("entropy", quality.entropy());
    facts.put("quality", quality.quality());
    facts.put("scores", quality.scores().stream().map(ClusterReport::fields).toList());
    table.append("  entropy  normalised\n");
    for (ClusterScore<Integer> score : quality.scores()) {
      table.append(layout.formatted(name(groups, score.cluster()), score.size()));
      table.append(entropies(score.entropy(), score.normalizedEntropy()));
    }
    table.append(layout.formatted("overall", quality.clusteredRowCount()));
    return new ClusterReport(
        facts, table + entropies(quality.entropy(), quality.normalizedEntropy()));
  }

  /// `changes` are the rows of this table after which the tree changed.
  static ClusterReport of(SeriesCluster tree, long rowCount, List<Long> changes, int decimals) {
    Map<String, Object> facts =
        start(ClusterMethod.ODAC.toString(), rowCount, tree.leaves().size());
    facts.put("nodes", tree.nodeCount());
    facts.put("height", tree.height());
    facts.put("series", tree.leaves().stream().map(SeriesCluster::names).toList());
    facts.put("changes", changes);
    return new ClusterReport(facts, tree.toText(decimals));
  }

  String json() {
    return JsonText.of(facts) + "\n";
  }

  String text() {
    return singleFacts("%-13s %s\n", "") + "\n" + details;
  }

  String oneLine() {
    return singleFacts("%s %s", ", ");
  }

  private String singleFacts(String layout, String between) {
    return facts.entrySet().stream()
        .filter(fact -> !(fact.getValue() instanceof Collection))
        .map(
            fact ->
                layout.formatted(
                    fact.getKey(),
                    fact.getValue() instanceof Double number
                        ? Decimals.brief(number)
                        : fact.getValue()))
        .collect(Collectors.joining(between));
  }

  private static Map<String, Object> start(String method, long rowCount, int clusterCount) {
    Map<String, Object> facts = new LinkedHashMap<>();
    facts.put("method", method);
    facts.put("rows", rowCount);
    facts.put("clusters", clusterCount);
    return facts;
  }

  private static String name(GroupedRows groups, int group) {
    return Printable.of(groups.nameOf(group));
  }

  private static String entropies(double entropy, double normalized) {
    return String.format(Locale.ROOT, " %8.4f %11.4f\n", entropy, normalized);
  }

  private static Map<String, Object> fields(ClusterScore<Integer> score) {
    Map<String, Object> fields = new LinkedHashMap<>();
    fields.put("cluster", score.cluster());
    fields.put("size", score.size());
    fields.put("entropy", score.entropy());
    fields.put("normalizedEntropy", score.normalizedEntropy());
    return fields;
  }
}
