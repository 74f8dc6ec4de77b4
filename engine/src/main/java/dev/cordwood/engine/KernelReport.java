package dev.cordwood.engine;

import dev.cordwood.kernels.cpu.CpuPlan;
import dev.cordwood.kernels.cpu.Kernel;
import dev.cordwood.kernels.cpu.VectorSupport;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.TreeMap;

/// The kernels that a [Scorer] chose. Their names are for people, and may change between releases.
public final class KernelReport {
  private final int vectorBits;
  private final Map<String, Integer> batch;
  private final Map<String, Integer> singleRow;

  KernelReport(CpuPlan plan) {
    this.vectorBits = VectorSupport.bits();
    this.batch = countTrees(plan.blockKernels());
    this.singleRow = countTrees(plan.rowKernels());
  }

  /// The width of this JVM's vectors, or 0 when only scalar kernels can run.
  public int vectorBits() {
    return vectorBits;
  }

  /// How many trees each kernel scores in a large batch.
  public Map<String, Integer> batch() {
    return batch;
  }

  /// How many trees each kernel scores for one row or a few.
  public Map<String, Integer> singleRow() {
    return singleRow;
  }

  @Override
  public String toString() {
    String width = vectorBits == 0 ? "scalar" : vectorBits + "-bit vectors";
    return width + "; batch: " + describe(batch) + "; single row: " + describe(singleRow);
  }

  private static Map<String, Integer> countTrees(List<Kernel> kernels) {
    Map<String, Integer> trees = new TreeMap<>();
    kernels.forEach(kernel -> trees.merge(kernel.label(), 1, Integer::sum));
    return Collections.unmodifiableMap(trees);
  }

  private static String describe(Map<String, Integer> trees) {
    StringJoiner text = new StringJoiner(", ").setEmptyValue("no trees");
    trees.forEach(
        (kernel, count) -> text.add(kernel + " for " + count + (count == 1 ? " tree" : " trees")));
    return text.toString();
  }
}
