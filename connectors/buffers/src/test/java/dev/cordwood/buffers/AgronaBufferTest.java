package dev.cordwood.buffers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cordwood.buffers.agrona.AgronaForests;
import dev.cordwood.buffers.agrona.AgronaRows;
import dev.cordwood.engine.Forest;
import dev.cordwood.engine.RowView;
import java.io.File;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import org.agrona.ExpandableArrayBuffer;
import org.agrona.ExpandableDirectByteBuffer;
import org.agrona.IoUtil;
import org.agrona.MutableDirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

@ParameterizedClass
@EnumSource
class AgronaBufferTest extends BufferContract {
  enum Kind {
    PART_OF_AN_ARRAY,
    DIRECT,
    MAPPED,
    EXPANDABLE_ARRAY,
    EXPANDABLE_DIRECT
  }

  @Parameter Kind kind;

  private final AgronaRows rows = new AgronaRows(BitsModel.FEATURES);
  private MutableDirectBuffer buffer;

  @BeforeEach
  void makeBuffer(@TempDir Path folder) {
    File file = folder.resolve("rows").toFile();
    buffer =
        switch (kind) {
          case PART_OF_AN_ARRAY -> new UnsafeBuffer(new byte[SIZE + 20], 11, SIZE);
          case DIRECT -> new UnsafeBuffer(ByteBuffer.allocateDirect(SIZE));
          case MAPPED -> new UnsafeBuffer(IoUtil.mapNewFile(file, SIZE));
          case EXPANDABLE_ARRAY -> new ExpandableArrayBuffer(SIZE);
          case EXPANDABLE_DIRECT -> new ExpandableDirectByteBuffer(SIZE);
        };
  }

  @Test
  void aForestWithoutRoomExpandsTheBufferOrLeavesItAlone() {
    if (buffer.isExpandable()) {
      try (Forest loaded = load(SIZE - 8, store(SIZE - 8))) {
        assertThat(loaded.treeCount()).isEqualTo(BitsModel.FEATURES);
      }
    } else {
      assertThatThrownBy(() -> store(SIZE - 8)).hasMessageEndingWith("the buffer has room for 8");
      assertThat(buffer.getLong(SIZE - 8)).isZero();
    }
  }

  @Override
  void put(int offset, byte[] bytes) {
    buffer.putBytes(offset, bytes);
  }

  @Override
  RowView wrap(int offset, int rowCount, boolean asFloats) {
    return asFloats
        ? rows.wrapFloats(buffer, offset, rowCount)
        : rows.wrapDoubles(buffer, offset, rowCount);
  }

  @Override
  int store(int offset) {
    return AgronaForests.save(forest, buffer, offset);
  }

  @Override
  Forest load(int offset, int length) {
    return AgronaForests.load(buffer, offset, length);
  }
}
