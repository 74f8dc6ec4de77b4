package dev.cordwood.engine;

import dev.cordwood.device.Device;
import dev.cordwood.kernels.cpu.VectorSupport;
import dev.cordwood.kernels.cpu.plan.CpuPlan;
import dev.cordwood.kernels.offload.Accelerator;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;

/// The kernels that a [Scorer] ran when it was asked. A later release may add kernels, and choose
/// differently.
public final class KernelReport {
  private final int vectorBits;
  private final Map<String, Integer> batch;
  private final Map<String, Integer> singleRow;
  private final Map<String, Integer> onDevice;
  private final IntFunction<Device> deviceByRows;
  private final String text;

  private KernelReport(
      int vectorBits,
      Map<String, Integer> batch,
      Map<String, Integer> singleRow,
      Map<String, Integer> onDevice,
      IntFunction<Device> deviceByRows,
      String text) {
    this.vectorBits = vectorBits;
    this.batch = batch;
    this.singleRow = singleRow;
    this.onDevice = onDevice;
    this.deviceByRows = deviceByRows;
    this.text = text;
  }

  static KernelReport of(CpuPlan plan) {
    Map<String, Integer> batch = countTrees(plan.blockKernels());
    Map<String, Integer> singleRow = countTrees(plan.rowKernels());
    int bits = plan.usesVectors() ? VectorSupport.bits() : 0;
    String width = bits == 0 ? "scalar" : bits + "-bit vectors";
    String text = width + "; batch: " + describe(batch) + "; single row: " + describe(singleRow);
    return new KernelReport(bits, batch, singleRow, Map.of(), unused -> Device.CPU, text);
  }

  static KernelReport of(Accelerator accelerator, List<String> kernels) {
    Map<String, Integer> all = Map.of(accelerator.device().toString(), kernels.size());
    Map<String, Integer> each = countTrees(kernels);
    String text = describe(all) + " on " + accelerator.description() + ": " + describe(each);
    return new KernelReport(
        VectorSupport.bits(), all, all, each, unused -> accelerator.device(), text);
  }

  /// This report, with some sizes of batch going to a GPU, of which the least is `rows`.
  KernelReport handingOver(int rows, KernelReport gpu, IntPredicate onGpu) {
    return new KernelReport(
        vectorBits,
        batch,
        singleRow,
        gpu.onDevice,
        count -> onGpu.test(count) ? gpu.device(count) : Device.CPU,
        text + "; from " + rows + " rows: " + gpu.text);
  }

  /// Where a batch of this size is scored now. It is never [Device#AUTO], under which the answer is
  /// the CPU until enough such batches have been timed.
  public Device device(int rowCount) {
    return deviceByRows.apply(rowCount);
  }

  /// The width of the vectors in use, or 0 while all calls run scalar kernels: before the JIT has
  /// compiled the vector ones, or in a JVM that cannot make them faster. The report of a device
  /// gives the width of this JVM's vectors.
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

  /// How many trees each of a device's kernels scores. It is empty while all batches are on the
  /// CPU. [#batch] counts these trees under the device's name, or under [Device#AUTO] by the CPU's
  /// kernels.
  public Map<String, Integer> deviceKernels() {
    return onDevice;
  }

  @Override
  public String toString() {
    return text;
  }

  private static Map<String, Integer> countTrees(List<String> kernels) {
    Map<String, Integer> trees = new TreeMap<>();
    kernels.forEach(kernel -> trees.merge(kernel, 1, Integer::sum));
    return Collections.unmodifiableMap(trees);
  }

  private static String describe(Map<String, Integer> trees) {
    StringJoiner text = new StringJoiner(", ").setEmptyValue("no trees");
    trees.forEach(
        (kernel, count) -> text.add(kernel + " for " + count + (count == 1 ? " tree" : " trees")));
    return text.toString();
  }
}
