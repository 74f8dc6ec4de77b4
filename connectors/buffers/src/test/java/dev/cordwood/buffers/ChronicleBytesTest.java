package dev.cordwood.buffers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cordwood.buffers.chronicle.ChronicleForests;
import dev.cordwood.buffers.chronicle.ChronicleRows;
import dev.cordwood.engine.Forest;
import dev.cordwood.engine.RowView;
import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import net.openhft.chronicle.bytes.Bytes;
import net.openhft.chronicle.bytes.MappedBytes;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

@ParameterizedClass
@EnumSource
class ChronicleBytesTest extends BufferContract {
  private static final int CHUNK_BYTES = 1 << 16;

  enum Kind {
    HEAP,
    NATIVE,
    MAPPED_WHOLE,
    MAPPED_IN_CHUNKS
  }

  @Parameter Kind kind;

  private final ChronicleRows rows = new ChronicleRows(BitsModel.FEATURES);
  private Bytes<?> bytes;

  @BeforeEach
  void makeBytes(@TempDir Path folder) throws IOException {
    File file = folder.resolve("rows").toFile();
    bytes =
        switch (kind) {
          case HEAP -> Bytes.allocateElasticOnHeap();
          case NATIVE -> Bytes.allocateDirect(SIZE);
          case MAPPED_WHOLE -> MappedBytes.singleMappedBytes(file, SIZE);
          case MAPPED_IN_CHUNKS -> MappedBytes.mappedBytes(file, CHUNK_BYTES);
        };
    bytes.write(new byte[SIZE]);
  }

  @AfterEach
  void release() {
    if (bytes.refCount() > 0) {
      bytes.releaseLast();
    }
  }

  @Test
  void readingMovesNoPosition() {
    int length = store(SIZE / 2);
    bytes.readPosition(7);
    load(SIZE / 2, length).close();
    assertThat(score(scorer, wrap(0, 4000, true))).containsOnly(0);
    assertThat(bytes.readPosition()).isEqualTo(7);
    assertThat(bytes.writePosition()).isEqualTo(SIZE);
  }

  @Test
  void aForestWithoutRoomIsNotStoredInPart() {
    bytes.writePosition(0).writeLimit(8);
    assertThatThrownBy(() -> ChronicleForests.save(forest, bytes))
        .hasMessageEndingWith("the buffer has room for 8");
    assertThat(bytes.writePosition()).isZero();
  }

  @Test
  void aReadLimitBeyondTheMemoryIsNotTrusted() {
    Bytes<?> elastic =
        kind == Kind.HEAP ? Bytes.allocateElasticOnHeap(64) : Bytes.allocateElasticDirect(64);
    try {
      elastic.readLimit(1 << 20);
      assertThatThrownBy(() -> rows.wrapFloats(elastic, 1 << 19, 1))
          .isInstanceOf(IndexOutOfBoundsException.class);
      assertThatThrownBy(() -> ChronicleForests.load(elastic, 1 << 19, 8))
          .isInstanceOf(IndexOutOfBoundsException.class);
    } finally {
      elastic.releaseLast();
    }
  }

  @Test
  void releasedBytesAreNotRead() {
    RowView view = wrap(0, 1, true);
    bytes.releaseLast();
    assertThatIllegalStateException()
        .isThrownBy(() -> scorer.predict(view, new float[1]))
        .withMessage("the bytes have been released");
  }

  @Override
  void put(int offset, byte[] content) {
    bytes.write(offset, content);
  }

  @Override
  RowView wrap(int offset, int rowCount, boolean asFloats) {
    return asFloats
        ? rows.wrapFloats(bytes, offset, rowCount)
        : rows.wrapDoubles(bytes, offset, rowCount);
  }

  @Override
  int store(int offset) {
    int length = ChronicleForests.save(forest, bytes.writePosition(offset));
    assertThat(bytes.writePosition()).isEqualTo(offset + length);
    bytes.writePosition(SIZE);
    return length;
  }

  @Override
  Forest load(int offset, int length) {
    return ChronicleForests.load(bytes, offset, length);
  }
}
