package dev.cordwood.bench.jobs;

import static java.nio.ByteOrder.LITTLE_ENDIAN;

import dev.cordwood.engine.Forest;
import dev.cordwood.engine.Scorer;
import dev.cordwood.peers.FixedCall;
import dev.cordwood.peers.XgboostPeer;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;

/// Programs that load a model, score 10,000 rows on one thread, and end. Their arguments are the
/// files of the model, the rows and the answers; the last two hold little-endian floats.
final class FirstAnswers {
  private static final int ROWS = 10_000;

  private FirstAnswers() {}

  /// It uses only what the last release has too.
  static final class OfCordwood {
    private OfCordwood() {}

    public static void main(String[] args) throws IOException {
      try (Forest forest = Forest.load(Path.of(args[0]));
          Scorer scorer = Scorer.builder(forest).build()) {
        float[] answers = new float[ROWS];
        scorer.predict(read(args[1]), ROWS, answers);
        write(args[2], answers);
      }
    }
  }

  static final class OfXgboost {
    private OfXgboost() {}

    public static void main(String[] args) throws IOException {
      try (XgboostPeer peer = XgboostPeer.load(Path.of(args[0]), 1);
          FixedCall call = peer.prepare(ROWS)) {
        write(args[2], call.predict(read(args[1])));
      }
    }
  }

  private static float[] read(String file) throws IOException {
    byte[] bytes = Files.readAllBytes(Path.of(file));
    float[] values = new float[bytes.length / Float.BYTES];
    ByteBuffer.wrap(bytes).order(LITTLE_ENDIAN).asFloatBuffer().get(values);
    return values;
  }

  private static void write(String file, float[] values) throws IOException {
    ByteBuffer bytes = ByteBuffer.allocate(values.length * Float.BYTES).order(LITTLE_ENDIAN);
    bytes.asFloatBuffer().put(values);
    Files.write(Path.of(file), bytes.array());
  }
}
