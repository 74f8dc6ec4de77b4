package dev.cordwood.engine.labels;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashMap;
import java.util.Map;
import org.junit.jupiter.api.Test;

class TextIndexTest {
  /// `Aa` and `BB` have one hash code, and so have all words of equally many of them.
  @Test
  void keysAreFoundHoweverManyShareAHashCode() {
    Map<String, Integer> numbers = new HashMap<>();
    for (int i = 0; i < 63; i++) {
      numbers.put(Integer.toBinaryString(64 + i).replace("0", "Aa").replace("1", "BB"), i);
      numbers.put("word" + i, -i - 2);
    }
    TextIndex index = new TextIndex(numbers);
    numbers.forEach((key, number) -> assertThat(index.find(key, -1)).as(key).isEqualTo(number));
    assertThat(index.find("BB".repeat(7), -1)).isEqualTo(-1);
    assertThat(new TextIndex(Map.of()).find("", -1)).isEqualTo(-1);
  }
}
