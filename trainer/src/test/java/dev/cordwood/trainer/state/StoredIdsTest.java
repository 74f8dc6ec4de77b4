package dev.cordwood.trainer.state;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cordwood.trainer.DataException;
import java.util.Map;
import org.junit.jupiter.api.Test;

class StoredIdsTest {
  private enum Side {
    LEFT,
    RIGHT
  }

  private static final StateFormat FORMAT = new StateFormat("sample", 1);
  private static final StoredIds<Side> IDS =
      new StoredIds<>(Map.of(Side.LEFT, "port", Side.RIGHT, "starboard"));

  @Test
  void aFileHoldsTheIdAndNotTheName() {
    byte[] saved = FORMAT.write(out -> out.writeEnum(IDS, Side.RIGHT));

    assertThat(FORMAT.<String>read(saved, StateReader::readString)).isEqualTo("starboard");
    assertThat(FORMAT.<Side>read(saved, in -> in.readEnum(IDS))).isEqualTo(Side.RIGHT);
  }

  @Test
  void anUnknownIdIsDamage() {
    byte[] saved = FORMAT.write(out -> out.writeString("RIGHT"));

    assertThatThrownBy(() -> FORMAT.read(saved, in -> in.readEnum(IDS)))
        .isInstanceOf(DataException.class)
        .hasMessageContaining("damaged: 'RIGHT' is none of [port, starboard]");
  }

  @Test
  void everyConstantNeedsAnIdOfItsOwn() {
    assertThatThrownBy(() -> new StoredIds<>(Map.of(Side.LEFT, "port")))
        .hasMessageContaining("[RIGHT]");
    assertThatThrownBy(() -> new StoredIds<>(Map.of(Side.LEFT, "port", Side.RIGHT, "port")))
        .isInstanceOf(IllegalStateException.class);
  }
}
