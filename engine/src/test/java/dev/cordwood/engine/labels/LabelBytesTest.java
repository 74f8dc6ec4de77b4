package dev.cordwood.engine.labels;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

class LabelBytesTest {
  private final LabelBytes bytes = new LabelBytes();

  @Test
  void encodesAsTheJdkDoesAtEveryBoundaryOfUtf8() {
    int[] points = {0, 0x7F, 0x80, 0x7FF, 0x800, 0xD7FF, 0xD800, 0xDFFF, 0xFFFF, 0x10000, 0x10FFFF};
    for (int first : points) {
      for (int second : points) {
        String label = "a" + Character.toString(first) + Character.toString(second);
        assertThat(content(bytes.set(label))).isEqualTo(label.getBytes(UTF_8));
      }
    }
  }

  @Test
  void spellsWholeNumbers() {
    for (long whole : List.of(Long.MIN_VALUE, -10L, -9L, 0L, 9L, 10L, Long.MAX_VALUE)) {
      assertThat(content(bytes.set(whole))).asString(UTF_8).isEqualTo(Long.toString(whole));
      assertThat(content(bytes.addPointZero())).asString(UTF_8).isEqualTo(whole + ".0");
    }
  }

  private static byte[] content(LabelBytes label) {
    byte[] content = new byte[label.length()];
    for (int at = 0; at < content.length; at++) {
      content[at] = (byte) label.octet(at);
    }
    return content;
  }
}
