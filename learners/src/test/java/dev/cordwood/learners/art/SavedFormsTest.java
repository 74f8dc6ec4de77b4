package dev.cordwood.learners.art;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cordwood.learners.art2a.Art2aResult;
import dev.cordwood.learners.art2a.Art2aTrainer;
import dev.cordwood.learners.odac.Odac;
import dev.cordwood.trainer.DataException;
import dev.cordwood.trainer.Schema;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.CRC32C;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/// The stored forms of the clustering learners.
class SavedFormsTest {
  private static final double[] ROWS = {0, 1, 1, 0, 0.9, 0.1};

  static final class Form {
    final String kind;
    final byte[] bytes;
    final Consumer<byte[]> loadAndUse;

    Form(String kind, byte[] bytes, Consumer<byte[]> loadAndUse) {
      this.kind = kind;
      this.bytes = bytes;
      this.loadAndUse = loadAndUse;
    }
  }

  static Stream<Form> forms() {
    Art art = Art.builder(ArtMethod.DDVFA).build();
    ArtClusterer clusterer = art.newClusterer(Schema.of(2));
    int[] unused = clusterer.learnAll(ROWS, 1);
    ArtClassifier classifier = art.newClassifier(Schema.of(2));
    classifier.learnAll(ROWS, new int[] {1, 0, 0}, 1);
    Odac odac = Odac.builder(Schema.of(3)).checkEvery(200).build();
    IntStream.range(0, 210).forEach(i -> odac.learn(new double[] {i, i, -i}));
    double[] row = {0.5, 2};
    return Stream.of(
        new Form("art-clusterer", clusterer.toBytes(), in -> ArtClusterer.fromBytes(in).learn(row)),
        new Form(
            "art-classifier",
            classifier.toBytes(),
            in -> ArtClassifier.fromBytes(in).learn(row, 0)),
        new Form(
            "art2a",
            Art2aTrainer.builder().build().train(ROWS, Schema.of(2)).toBytes(),
            in -> Art2aResult.fromBytes(in).split(0.5)),
        new Form("odac", odac.toBytes(), in -> Odac.fromBytes(in).learn(new double[3])));
  }

  private static byte[] sealed(byte[] bytes) {
    CRC32C sum = new CRC32C();
    sum.update(bytes, 0, bytes.length - 4);
    return ByteBuffer.wrap(bytes)
        .order(ByteOrder.LITTLE_ENDIAN)
        .putInt(bytes.length - 4, (int) sum.getValue())
        .array();
  }

  @ParameterizedTest
  @MethodSource("forms")
  void version1StaysAsItWasArchived(Form form) throws IOException {
    try (InputStream in = SavedFormsTest.class.getResourceAsStream(form.kind + "-1.learner")) {
      byte[] archived = in.readAllBytes();
      form.loadAndUse.accept(archived);
      assertThat(form.bytes).isEqualTo(archived);
    }
  }

  /// The checksum is mended, so that the checks behind it are reached.
  @ParameterizedTest
  @MethodSource("forms")
  void aChangedByteIsHarmlessOrRefusedAsBadData(Form form) {
    int refused = 0;
    for (int at = 0; at < form.bytes.length - 4; at++) {
      for (int flip : new int[] {1, 0x40, 0xff}) {
        byte[] changed = form.bytes.clone();
        changed[at] ^= (byte) flip;
        try {
          form.loadAndUse.accept(sealed(changed));
        } catch (DataException e) {
          refused++;
        }
      }
    }
    assertThat(refused).as(form.kind).isGreaterThan(form.bytes.length / 2);
  }
}
