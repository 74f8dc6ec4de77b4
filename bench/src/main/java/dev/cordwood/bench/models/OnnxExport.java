package dev.cordwood.bench.models;

import dev.cordwood.engine.importer.ModelReader;
import dev.cordwood.engine.model.Model;
import dev.cordwood.kernels.layout.PackedForest;
import dev.cordwood.kernels.layout.PackedNode;
import dev.cordwood.kernels.layout.TreeShape;
import dev.cordwood.peers.OnnxMessage;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/// Writes a benchmark model, a binary classifier with numeric splits, as ONNX. Every split has the
/// same mode, which is ONNX Runtime's fastest case.
public final class OnnxExport {
  private final List<Integer> treeIds = new ArrayList<>();
  private final List<Integer> nodeIds = new ArrayList<>();
  private final List<Integer> columns = new ArrayList<>();
  private final List<String> modes = new ArrayList<>();
  private final List<Float> thresholds = new ArrayList<>();
  private final List<Integer> lefts = new ArrayList<>();
  private final List<Integer> rights = new ArrayList<>();
  private final List<Integer> missingLefts = new ArrayList<>();
  private final List<Integer> leafTreeIds = new ArrayList<>();
  private final List<Integer> leafNodeIds = new ArrayList<>();
  private final List<Float> leafValues = new ArrayList<>();

  private OnnxExport() {}

  public static byte[] of(Path modelFile) throws IOException {
    try (Model model = ModelReader.read(modelFile)) {
      OnnxExport export = new OnnxExport();
      for (int tree = 0; tree < model.packed().treeCount(); tree++) {
        export.addTree(model.packed(), tree);
      }
      return OnnxMessage.model(
          model.metadata().features().count(),
          3,
          false,
          List.of(
              export.ensemble((float) model.packed().baseMargin(0)),
              OnnxMessage.node("", "Sigmoid", "margins", "scores")));
    }
  }

  private void addTree(PackedForest forest, int tree) {
    TreeShape shape = new TreeShape(forest, tree);
    for (int at = 0; at < shape.size(); at++) {
      int tag = PackedNode.tag(forest.nodes(), shape.node(at));
      float value = PackedNode.value(forest.nodes(), shape.node(at));
      boolean leaf = shape.isLeaf(at);
      treeIds.add(tree);
      nodeIds.add(at);
      modes.add(leaf ? "LEAF" : "BRANCH_LEQ");
      columns.add(leaf ? 0 : forest.inputColumn(PackedNode.feature(tag)));
      thresholds.add(leaf ? 0 : value);
      lefts.add(leaf ? 0 : shape.left(at));
      rights.add(leaf ? 0 : shape.right(at));
      missingLefts.add(PackedNode.has(tag, PackedNode.MISSING_LEFT) ? 1 : 0);
      if (leaf) {
        leafTreeIds.add(tree);
        leafNodeIds.add(at);
        leafValues.add(value);
      }
    }
  }

  private OnnxMessage ensemble(float base) {
    return OnnxMessage.node(OnnxMessage.ML_DOMAIN, "TreeEnsembleRegressor", "rows", "margins")
        .attribute("n_targets", 1)
        .floats("base_values", List.of(base))
        .integers("nodes_treeids", treeIds)
        .integers("nodes_nodeids", nodeIds)
        .integers("nodes_featureids", columns)
        .texts("nodes_modes", modes)
        .floats("nodes_values", thresholds)
        .integers("nodes_truenodeids", lefts)
        .integers("nodes_falsenodeids", rights)
        .integers("nodes_missing_value_tracks_true", missingLefts)
        .integers("target_treeids", leafTreeIds)
        .integers("target_nodeids", leafNodeIds)
        .integers("target_ids", Collections.nCopies(leafValues.size(), 0))
        .floats("target_weights", leafValues);
  }
}
