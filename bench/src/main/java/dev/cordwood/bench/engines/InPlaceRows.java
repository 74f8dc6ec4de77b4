package dev.cordwood.bench.engines;

import dev.cordwood.buffers.agrona.AgronaRows;
import dev.cordwood.buffers.chronicle.ChronicleRows;
import dev.cordwood.engine.RowView;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import net.openhft.chronicle.bytes.MappedBytes;
import org.agrona.concurrent.UnsafeBuffer;

/// Rows that are read in place, for [Call#AGRONA] and [Call#CHRONICLE].
final class InPlaceRows {
  private InPlaceRows() {}

  static RowView of(Call call, float[] values, int width) {
    byte[] bytes = new byte[values.length * Float.BYTES];
    ByteBuffer.wrap(bytes).order(ByteOrder.nativeOrder()).asFloatBuffer().put(values);
    int rowCount = values.length / width;
    if (call == Call.AGRONA) {
      ByteBuffer direct = ByteBuffer.allocateDirect(bytes.length).put(bytes);
      return new AgronaRows(width).wrapFloats(new UnsafeBuffer(direct), 0, rowCount);
    }
    try {
      Path file = Files.write(Files.createTempFile("cordwood-rows", ""), bytes);
      file.toFile().deleteOnExit();
      MappedBytes mapped = MappedBytes.readOnly(file.toFile());
      return new ChronicleRows(width).wrapFloats(mapped.readLimit(bytes.length), 0, rowCount);
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }
}
