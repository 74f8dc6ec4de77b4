package dev.cordwood.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/// Labels that are spelled like a missing value.
class MissingWordsTest {
  private static final String PAIN = "x,y\n" + "1,None\n5,Mild\n9,Severe\n".repeat(400);
  private static final String COUNTRIES = "c,x,y\n" + "NA,1,a\n,1,b\nUS,1,c\n".repeat(400);

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"train", "stream"})
  void aClassMayBeCalledNone(String command) {
    assertThat(learn(command, PAIN).exitCode()).isZero();
    assertThat(labels("x\n1\n5\n9\n")).containsExactly("label", "None", "Mild", "Severe");
    assertThat(
            Run.withInput(PAIN, "evaluate", model(), "-", "--target=y", "--metric=accuracy")
                .lines())
        .anyMatch(line -> line.matches("accuracy +1(\\.0*)?"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"train", "stream"})
  void otherWordsAreLabelsOnRequest(String command) {
    assertThat(learn(command, COUNTRIES, "--not-missing=NA").err()).doesNotContain("warning");
    assertThat(labels("c,x\nNA,1\n,1\nUS,1\n")).containsExactly("label", "a", "b", "c");

    assertThat(learn(command, PAIN.replace("None", "NA"), "--not-missing=NA").exitCode()).isZero();
    assertThat(labels("x\n1\n5\n")).containsExactly("label", "NA", "Mild");
  }

  @Test
  void trainNamesTheOption() {
    assertThat(learn("train", COUNTRIES).err()).contains("column 1", "--not-missing NA");
    learn("train", PAIN.replace("None", "NA")).assertFailed(1, "data row 1", "--not-missing");
  }

  private Run learn(String command, String rows, String... options) {
    List<Object> call = new ArrayList<>(List.of(command, "-", "--target=y", "-o", model()));
    call.addAll(List.of(options));
    return Run.withInput(rows, call.toArray());
  }

  private List<String> labels(String rows) {
    return Run.withInput(rows, "score", model(), "-", "--output=label").lines();
  }

  private Path model() {
    return folder.resolve("model.cord");
  }
}
