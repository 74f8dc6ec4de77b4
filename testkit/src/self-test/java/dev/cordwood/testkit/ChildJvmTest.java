package dev.cordwood.testkit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import org.junit.jupiter.api.Test;

class ChildJvmTest {
  public static void main(String[] args) {
    System.out.println(System.getProperty("word"));
    System.err.println("leaving");
    System.exit(Integer.parseInt(args[0]));
  }

  @Test
  void givesBothStreams() {
    assertThat(ChildJvm.run(List.of("-Dword=hello"), ChildJvmTest.class, 0))
        .isEqualTo("hello\nleaving\n");
  }

  @Test
  void aChildThatFailsFailsTheTestWithItsOutput() {
    assertThatThrownBy(() -> ChildJvm.run(List.of(), ChildJvmTest.class, 3))
        .isInstanceOf(AssertionError.class)
        .hasMessageContaining("leaving");
  }
}
