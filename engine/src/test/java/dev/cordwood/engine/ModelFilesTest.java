package dev.cordwood.engine;

import static dev.cordwood.engine.ModelException.Reason.DAMAGED;
import static dev.cordwood.engine.ModelException.Reason.UNRECOGNIZED;
import static dev.cordwood.engine.Scoring.assertRefused;
import static dev.cordwood.engine.Scoring.score;
import static java.lang.Double.NaN;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class ModelFilesTest {
  @TempDir Path folder;

  static byte[] gzip(byte[] content) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (OutputStream out = new GZIPOutputStream(bytes)) {
      out.write(content);
    }
    return bytes.toByteArray();
  }

  @Test
  void irithyllSendsEqualAndMissingValuesLeft() {
    try (Forest forest = Forest.load(BinaryModels.irithyll())) {
      assertThat(score(forest, Output.PREDICTION, 9, 1.5, 9, NaN, 0, 1.5000001))
          .containsExactly(1.5, 1.5, 2.5);
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {15, 0, -1, -15, Short.MIN_VALUE, Short.MAX_VALUE})
  void quantisedIrithyllComparesTruncatedValues(int level) {
    try (Forest forest = Forest.load(BinaryModels.quantisedIrithyll(level));
        Scorer scorer = Scorer.builder(forest).build()) {
      for (float near :
          new float[] {(level - 1) / 10f, level / 10f, (level + 1) / 10f, 1e9f, -1e9f, Float.NaN}) {
        for (float x : new float[] {Math.nextDown(near), near, Math.nextUp(near)}) {
          boolean right = Math.clamp((long) (x * 10), Short.MIN_VALUE, Short.MAX_VALUE) > level;
          assertThat(scorer.predictOne(new float[] {0, x}))
              .as("%s", x)
              .isEqualTo(right ? 2.5f : 1.5f);
        }
      }
    }
  }

  @ParameterizedTest
  @CsvSource({"0, 0.5", "1, 0"})
  void binaryXgboostStoredItsBaseAsAMarginBeforeOne(int major, double base) {
    try (Forest forest = Forest.load(BinaryModels.xgboost(major))) {
      assertThat(score(forest, Output.MARGIN, 9, 1.4, 0, 1.5, 0, NaN))
          .containsExactly(base + 0.5, base + 1, base + 1);
      assertThat(forest.bestRounds()).hasValue(1);
      assertThat(forest.importance(Importance.GAIN).orElseThrow()).containsExactly(0, 7);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-16LE", "UTF-32LE"})
  void jsonMayBeInAWideEncoding(Charset encoding) throws IOException {
    String json = TestModels.XGBOOST.strip();
    assertThat(CordFileTest.bytesOf(Forest.load(json.getBytes(encoding)), folder))
        .isEqualTo(CordFileTest.bytesOf(Forest.load(json.getBytes(UTF_8)), folder));
  }

  @Test
  void anyFormatMayBeGzippedAndComeFromAStreamOrArray() throws IOException {
    List<byte[]> models =
        new ArrayList<>(
            List.of(
                BinaryModels.irithyll(), BinaryModels.xgboost(1), Ubjson.of(TestModels.XGBOOST)));
    Stream.of(TestModels.XGBOOST, TestModels.LIGHTGBM)
        .forEach(text -> models.add(text.getBytes(UTF_8)));
    models.add(CordFileTest.bytesOf(Forest.load(models.getLast()), folder));
    for (byte[] model : models) {
      byte[] expected = CordFileTest.bytesOf(Scoring.load(folder, model), folder);
      byte[] packed = gzip(model);
      for (Forest forest :
          List.of(
              Scoring.load(folder, packed),
              Forest.load(packed),
              Forest.load(new ByteArrayInputStream(model)))) {
        assertThat(CordFileTest.bytesOf(forest, folder)).isEqualTo(expected);
      }
      assertRefused(folder, Arrays.copyOf(packed, packed.length - 4), DAMAGED, "cut short");
      packed[packed.length - 6] ^= 1;
      assertRefused(folder, packed, DAMAGED, "gzip");
    }
  }

  static Stream<Arguments> wrongKinds() {
    return Stream.of(
        Arguments.of("", "it is empty"),
        Arguments.of("\u0080\u0004\u0095 xgboost.core", "Python pickle"),
        Arguments.of("\n<!DOCTYPE html>\n<html>", "HTML page"),
        Arguments.of("version https://git-lfs.github.com/spec/v1\noid sha256:0\n", "git lfs pull"),
        Arguments.of("booster[0]:\n0:[f1<0.5] yes=1,no=2\n", "dump of the trees"),
        Arguments.of("flavors:\n  onnx:\n", "give the folder that holds it"),
        Arguments.of("[{\"a\": 1}]", "JSON, but not a model"),
        Arguments.of("{\"settings\":1}", "JSON, but not a model"),
        Arguments.of("a,b\n1,2\n", "the model comes first"),
        Arguments.of("hello", "not a model of XGBoost"));
  }

  @ParameterizedTest
  @MethodSource("wrongKinds")
  void aFileOfTheWrongKindIsNamedForWhatItIs(String content, String words) {
    assertRefused(folder, content.getBytes(ISO_8859_1), UNRECOGNIZED, words);
  }
}
