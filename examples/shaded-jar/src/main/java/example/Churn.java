package example;

import dev.cordwood.device.Device;
import dev.cordwood.engine.Forest;
import dev.cordwood.engine.Scorer;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;

/// Lists the devices, and prints one customer's risk from a row off the heap. The arguments are the
/// path of `examples/churn.json`, and a device such as `CPU` or `OPENCL`.
public final class Churn {
  private Churn() {}

  public static void main(String[] args) {
    for (Device device : Device.values()) {
      System.out.println(device + ": " + device.status().description());
    }
    ByteBuffer row = ByteBuffer.allocateDirect(4 * Float.BYTES).order(ByteOrder.nativeOrder());
    row.putFloat(15).putFloat(63.29f).putFloat(4).putFloat(Float.NaN).flip();
    try (Forest forest = Forest.load(Path.of(args[0]));
        Scorer scorer = Scorer.builder(forest).device(Device.valueOf(args[1])).build()) {
      float[] risk = new float[1];
      scorer.predict(row, 1, risk);
      System.out.println(risk[0]);
    }
  }
}
