package dev.cordwood.kernels.train.cpu;

import dev.cordwood.kernels.train.BinTest;
import dev.cordwood.kernels.train.BinTree;
import dev.cordwood.kernels.train.FixedPoint;
import dev.cordwood.kernels.train.Gradients;
import dev.cordwood.kernels.train.RowSample;
import dev.cordwood.kernels.train.TrainingRows;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/// Joins the stages of a round on the processor.
final class CpuBackend implements LocalBackend {
  /// What one thread holds. Rows outside the sample follow the splits too, which is faster than a
  /// walk for each.
  private static final class Shard {
    final int[] order;
    final int[] scratch;
    final RowsByNode sampled;
    final RowsByNode others;

    Shard(int size) {
      order = new int[size];
      scratch = new int[size];
      sampled = new RowsByNode(order, scratch);
      others = new RowsByNode(order, scratch);
    }
  }

  private final TrainingRows rows;
  private final float[] margins;
  private final RowShards shards;
  private final RowGradients gradients;
  private final RowSampler sampler;
  private final BinColumns columns;
  private final List<Shard> parts;
  private final TreeRows treeRows;
  private final NodeHistograms histograms;

  CpuBackend(TrainingRows rows, Gradients loss, float[] margins, ThreadTeam team) {
    this.rows = rows;
    this.margins = margins;
    this.shards = RowShards.of(rows.count(), team);
    this.gradients = new RowGradients(rows, loss, margins.length / rows.count(), shards);
    this.sampler = new RowSampler(rows, shards);
    this.columns = new BinColumns(rows.bins(), shards);
    this.parts =
        IntStream.range(0, shards.count())
            .mapToObj(shard -> new Shard(shards.size(shard)))
            .toList();
    this.treeRows = new TreeRows(rows, parts.stream().map(part -> part.sampled).toList());
    this.histograms = new NodeHistograms(rows.bins(), team, treeRows, columns);
  }

  @Override
  public float[] beginRound(RowSample sample) {
    gradients.compute(margins);
    sampler.draw(sample, gradients.pairs);
    return gradients.extremes(sampler.taken());
  }

  @Override
  public void beginTree(int output, FixedPoint scale, BitSet features) {
    treeRows.beginTree(gradients.pairs[output], scale);
    histograms.beginTree(gradients.pairs[output], scale, features);
    shards.forEach(
        shard -> {
          Shard part = parts.get(shard);
          int count = sampler.arrange(shard, part.order, part.scratch);
          part.sampled.reset(0, count);
          part.others.reset(count, part.order.length);
        });
  }

  @Override
  public void split(int node, BinTest test, int left) {
    RowTest prepared = columns.prepare(test);
    shards.forEach(
        shard -> {
          parts.get(shard).sampled.split(node, prepared, left);
          parts.get(shard).others.split(node, prepared, left);
        });
  }

  @Override
  public void histogram(int node, long[] into) {
    histograms.build(node, into, null);
  }

  @Override
  public void childHistograms(
      int parent, int smaller, int larger, long[] intoSmaller, long[] parentToLarger) {
    histograms.build(smaller, intoSmaller, parentToLarger);
  }

  @Override
  public List<SparseStripe> stripes(int minRows) {
    return SparseStripe.divide(treeRows, rows.bins(), minRows, shards.team().size());
  }

  @Override
  public FeatureSummer newSummer() {
    return new FeatureSummer(rows.bins().layout(), columns, treeRows);
  }

  @Override
  public void finishTree(BinTree tree) {
    int outputs = gradients.pairs.length;
    shards.forEach(
        shard -> {
          parts.get(shard).sampled.addLeaves(tree, margins, outputs);
          parts.get(shard).others.addLeaves(tree, margins, outputs);
        });
  }

  @Override
  public float[] margins() {
    return margins;
  }

  @Override
  public void close() {}
}
