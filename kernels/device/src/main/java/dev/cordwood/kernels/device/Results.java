package dev.cordwood.kernels.device;

import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;
import static java.lang.foreign.ValueLayout.JAVA_INT;

import dev.cordwood.kernels.LeafSink;
import dev.cordwood.kernels.MarginSink;
import dev.cordwood.kernels.device.driver.DeviceKernel;
import java.lang.foreign.MemorySegment;
import java.util.List;

/// What a call wants of each row, and how a kernel's output, stored by column, reaches its sink.
sealed interface Results {
  DeviceKernel kernel();

  /// The bytes for each row that come back to the host.
  long rowBytes();

  /// The further bytes for each row that the kernel works in.
  long scratchRowBytes();

  /// Writes what the kernel expects to find in its output, and returns whether there is any.
  default boolean prefill(MemorySegment output, int firstRow, int count) {
    return false;
  }

  /// The kernel's arguments after its output.
  default List<Object> lastArguments() {
    return List.of();
  }

  void deliver(MemorySegment output, int firstRow, int count);

  record Margins(ForestBuffers forest, MarginSink sink) implements Results {
    @Override
    public DeviceKernel kernel() {
      return DeviceKernel.SUM_LEAVES;
    }

    @Override
    public long rowBytes() {
      return (long) forest.outputCount * Double.BYTES;
    }

    @Override
    public long scratchRowBytes() {
      return (long) forest.outputCount * Float.BYTES;
    }

    @Override
    public boolean prefill(MemorySegment output, int firstRow, int count) {
      for (int i = 0; i < forest.outputCount && sink.hasOffsets(); i++) {
        for (int row = 0; row < count; row++) {
          double base = sink.baseMargin(firstRow + row, i, forest.baseMargins[i]);
          output.setAtIndex(JAVA_DOUBLE, (long) i * count + row, base);
        }
      }
      return sink.hasOffsets();
    }

    @Override
    public List<Object> lastArguments() {
      return List.of(sink.hasOffsets() ? 1 : 0, forest.addsFloats ? 1 : 0);
    }

    @Override
    public void deliver(MemorySegment output, int firstRow, int count) {
      double[] margins = new double[forest.outputCount];
      for (int row = 0; row < count; row++) {
        for (int i = 0; i < margins.length; i++) {
          margins[i] = output.getAtIndex(JAVA_DOUBLE, (long) i * count + row);
        }
        sink.margins(firstRow + row, margins);
      }
    }
  }

  record Leaves(int treeCount, LeafSink sink) implements Results {
    @Override
    public DeviceKernel kernel() {
      return DeviceKernel.FIND_LEAVES;
    }

    @Override
    public long rowBytes() {
      return (long) treeCount * Integer.BYTES;
    }

    @Override
    public long scratchRowBytes() {
      return 0;
    }

    @Override
    public void deliver(MemorySegment output, int firstRow, int count) {
      for (int row = 0; row < count; row++) {
        for (int tree = 0; tree < treeCount; tree++) {
          sink.leaf(firstRow + row, tree, output.getAtIndex(JAVA_INT, (long) tree * count + row));
        }
      }
    }
  }
}
