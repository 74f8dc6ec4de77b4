package dev.cordwood.engine;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.cordwood.engine.model.InvalidRowException;
import dev.cordwood.engine.pipeline.EveryStage;
import dev.cordwood.testkit.Depth;
import dev.cordwood.testkit.SharedFolder;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.TimeUnit;
import java.util.function.UnaryOperator;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/// Whatever is done to a model file, loading either refuses it with our own exception or gives a
/// forest that scores.
@Timeout(value = 3, unit = TimeUnit.MINUTES, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class MutationTest {
  private static final int MUTATED_BYTES = 40_000_000;
  private static final Pattern NUMBER = Pattern.compile("-?\\d+(\\.\\d+)?");
  private static final List<String> ODD_NUMBERS =
      List.of(
          "-1",
          "0",
          "1",
          "2",
          "3",
          "-2",
          "0.5",
          "65536",
          "2147483647",
          "-2147483648",
          "1e99",
          "NaN",
          "",
          "[]",
          "{}");

  @TempDir Path folder;

  @Test
  void xgboostJson() throws IOException {
    survives(TestModels.XGBOOST.getBytes(UTF_8), UnaryOperator.identity());
  }

  @Test
  void xgboostUbjson() throws IOException {
    survives(Ubjson.of(TestModels.XGBOOST), UnaryOperator.identity());
  }

  @Test
  void lightgbmText() throws IOException {
    String linear =
        "leaf_value=1 2\nis_linear=1\nleaf_const=1 2\nnum_features=1 0\nleaf_features=2\nleaf_coeff=0.5";
    survives(
        Scoring.edit(TestModels.LIGHTGBM, "leaf_value=1 2", linear).getBytes(UTF_8),
        UnaryOperator.identity());
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3})
  void cordWithSoundChecksums(int seed) throws IOException {
    byte[] file = CordFileTest.bytesOf(new RandomForests(seed, 6, 1, 9).build(), folder);
    survives(file, mutant -> mutant.length < 32 ? mutant : CordFileTest.resealed(mutant));
  }

  @Test
  void cordOfAPipeline() throws IOException {
    byte[] file = CordFileTest.bytesOf(EveryStage.build(), folder);
    survives(file, mutant -> mutant.length < 32 ? mutant : CordFileTest.resealed(mutant));
  }

  /// Changed bytes seldom leave XML whole, so most mutants have one attribute's value for another.
  @ParameterizedTest
  @ValueSource(strings = {"pmml/every-rule.pmml", "pmml/votes.pmml"})
  void pmml(String name) {
    byte[] sound = PmmlDocuments.resource(name);
    List<String> words =
        Pattern.compile("\"[^\"]*\"")
            .matcher(new String(sound, ISO_8859_1))
            .results()
            .map(MatchResult::group)
            .toList();
    SplittableRandom random = new SplittableRandom(sound.length);
    int mutants = Depth.cases(1500);
    int refused = 0;
    for (int i = 0; i < mutants; i++) {
      byte[] mutant = i % 3 == 0 ? mutate(sound, random) : swapValue(sound, words, random);
      try (Forest forest = Forest.load(mutant);
          Scorer scorer = Scorer.builder(forest).kernel("plain").build()) {
        Scoring.score(
            scorer, random.ints(forest.featureCount(), 0, 3).asDoubleStream().toArray(), 1);
      } catch (ModelException | InvalidRowException refusal) {
        assertThat(refusal.getMessage()).doesNotContain("\n");
        refused++;
      }
    }
    assertThat(refused).isBetween(mutants / 10, mutants - 10);
  }

  @Test
  void binaryXgboostAndIrithyll() throws IOException {
    for (byte[] model :
        List.of(
            BinaryModels.xgboost(1), BinaryModels.irithyll(), BinaryModels.quantisedIrithyll(15))) {
      survives(model, UnaryOperator.identity());
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "catboost/counters.cbm",
        "catboost/counters.json",
        "catboost/depthwise.cbm",
        "catboost/depthwise.json",
        "catboost/classes-count.json",
        "onnx/linked-shared.onnx",
        "onnx/listed-shared.onnx",
        "onnx/xgboost-categories.onnx",
        "onnx/pipeline-imputed-labels.onnx",
        "onnx/pipeline-median.onnx",
        "onnx/operators-labels.onnx",
        "onnx/operators-shapes.onnx"
      })
  void catboostAndOnnx(String name) throws IOException {
    survives(new LibraryModel(name).bytes(), UnaryOperator.identity(), 500);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "catboost-inference/churn-mixed/model.cbm",
        "go-catboost/ctr-binary/model.json",
        "go-catboost/nonsym-regression/model.json",
        "onnx/v5-set-membership/model.onnx",
        "petrify/xgboost-binary-classifier/model.onnx"
      })
  void publicModels(String name) throws IOException {
    survives(Files.readAllBytes(SharedFolder.resolve("corpus", name)), UnaryOperator.identity());
  }

  @Test
  void dumpsAndRankers() throws IOException {
    String dump = new LibraryModel("dumps/xgboost-logistic.json").text();
    for (String model :
        List.of(
            "{\"splits\":" + dump + "}",
            DumpImportTest.stored(
                "model/xgboost+json", "[" + DumpImportTest.quoted(DumpImportTest.TREE) + "]"),
            new LibraryModel("dumps/lightgbm-linear.json").text(),
            new LibraryModel("ranklib/forest.txt").text(),
            RankerImportTest.SOLR)) {
      survives(model.getBytes(UTF_8), UnaryOperator.identity(), 600);
    }
  }

  @Test
  void deepNestingIsRefused() {
    for (String start : List.of("{\"a\":", "{i\u0001a")) {
      Scoring.assertRefused(
          folder, start + "[".repeat(100_000), ModelException.Reason.UNSUPPORTED, "200");
    }
  }

  private void survives(byte[] sound, UnaryOperator<byte[]> seal) throws IOException {
    survives(sound, seal, Math.clamp(MUTATED_BYTES / sound.length, 300, 2000));
  }

  private void survives(byte[] sound, UnaryOperator<byte[]> seal, int allMutants)
      throws IOException {
    int mutants = Depth.cases(allMutants);
    Scoring.load(folder, sound).close();
    SplittableRandom random = new SplittableRandom(sound.length);
    Path file = folder.resolve("mutant");
    int refused = 0;
    for (int i = 0; i < mutants; i++) {
      Files.write(file, seal.apply(mutate(sound, random)));
      try (Forest forest = Forest.load(file)) {
        if (forest.featureCount() < 1000) {
          double[] rows = random.doubles(3L * forest.featureCount(), -2, 5).toArray();
          double[] plain = Scoring.score(Scorer.builder(forest).kernel("plain"), rows);
          double[] walked = Scoring.score(Scorer.builder(forest).kernel("walk"), rows);
          assertThat(Arrays.equals(walked, plain)).as("mutant %d", i).isTrue();
          assertThat(Arrays.equals(Scoring.score(forest, Output.PREDICTION, rows), plain))
              .as("mutant %d", i)
              .isTrue();
        }
      } catch (ModelException refusal) {
        assertThat(refusal.getMessage()).startsWith(file.toString()).doesNotContain("\n");
        refused++;
      }
    }
    assertThat(refused).isBetween(mutants / 10, mutants - 10);
  }

  private static byte[] swapValue(byte[] sound, List<String> values, SplittableRandom random) {
    String text = new String(sound, ISO_8859_1);
    String old = values.get(random.nextInt(values.size()));
    int at = text.indexOf(old, random.nextInt(text.lastIndexOf(old) + 1));
    String value = values.get(random.nextInt(values.size()));
    return (text.substring(0, at) + value + text.substring(at + old.length())).getBytes(ISO_8859_1);
  }

  static byte[] mutate(byte[] sound, SplittableRandom random) {
    String text = new String(sound, ISO_8859_1);
    int at = random.nextInt(sound.length);
    int end = Math.min(sound.length, at + random.nextInt(1, 20));
    Matcher number = NUMBER.matcher(text);
    String mutant =
        switch (random.nextInt(10)) {
          case 0 -> text.substring(0, at);
          case 1 -> text.substring(0, at) + text.substring(end);
          case 2 -> text.substring(0, end) + text.substring(at);
          case 3, 4, 5 ->
              number.find(at)
                  ? text.substring(0, number.start())
                      + ODD_NUMBERS.get(random.nextInt(ODD_NUMBERS.size()))
                      + text.substring(number.end())
                  : text;
          default -> {
            int value =
                new int[] {0, 1, 2, 0x7F, 0x80, 0xFF, random.nextInt(256)}[random.nextInt(7)];
            yield text.substring(0, at) + (char) value + text.substring(at + 1);
          }
        };
    return mutant.getBytes(ISO_8859_1);
  }
}
