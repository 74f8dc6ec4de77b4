package dev.cordwood.engine;

import static dev.cordwood.engine.ModelException.Reason.DAMAGED;
import static dev.cordwood.engine.ModelException.Reason.UNSUPPORTED;
import static dev.cordwood.engine.Scoring.assertRefused;
import static dev.cordwood.engine.Scoring.edit;
import static dev.cordwood.engine.Scoring.score;
import static java.lang.Double.NaN;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/// The models of RankLib and Solr.
class RankerImportTest {
  static final String RANKLIB =
      """
      ## LambdaMART
      <ensemble><tree id="1" weight="0.5"><split><feature>2</feature><threshold>-1</threshold>
        <split pos="left"><output>2</output></split><split pos="right"><output>6</output></split>
      </split></tree></ensemble>
      """;

  static final String SOLR =
      """
      {"class":"org.apache.solr.ltr.model.MultipleAdditiveTreesModel","name":"m",
       "features":[{"name":"title"},
         {"name":"age","norm":{"class":"org.apache.solr.ltr.norm.MinMaxNormalizer",
                               "params":{"min":"-3","max":"7"}}},
         {"name":"size","norm":{"class":"org.apache.solr.ltr.norm.StandardNormalizer",
                                "params":{"avg":"42","std":6}}}],
       "params":{"trees":[
         {"weight":"2","root":{"feature":"title","threshold":"0.5","missing":"right",
           "left":{"value":"1"},"right":{"value":2}}},
         {"weight":1,"root":{"feature":"age","threshold":"0.2","missing":"left",
           "left":{"value":"10"},"right":{"value":"20"}}},
         {"weight":1,"root":{"feature":"size","threshold":-0.7,"missing":"right",
           "left":{"value":"100"},
           "right":{"feature":"gone","threshold":0,"left":{"value":7},"right":{"value":7}}}}]}}
      """;

  @TempDir Path folder;

  /// RankLib itself (as RankyMcRankFace 0.1.1) trained and scored these.
  @ParameterizedTest
  @ValueSource(strings = {"lambdamart", "forest"})
  void ranklibsModelsGiveItsAnswers(String name) {
    new LibraryModel("ranklib/" + name + ".txt").assertGivesTheLibrarysAnswers();
  }

  @Test
  void ranklibCountsFromOneAndTakesMissingForZero() {
    for (String model :
        List.of(
            RANKLIB,
            edit(RANKLIB, "## LambdaMART", ""),
            DumpImportTest.stored("model/ranklib", DumpImportTest.quoted(RANKLIB)))) {
      try (Forest forest = Scoring.load(folder, model)) {
        assertThat(score(forest, Output.PREDICTION, 5, -1, 5, -0.5, -5, NaN))
            .containsExactly(1, 3, 3);
      }
    }
  }

  @Test
  void namesAddTheLastFeaturesThatNoSplitUses() {
    try (Forest forest = Scoring.load(folder, RANKLIB).withFeatureNames(List.of("a", "b", "c"))) {
      assertThat(score(forest, Output.PREDICTION, 0, -1, 9, 0, 0, -9)).containsExactly(1, 3);
    }
  }

  @Test
  void ranklibsOtherAndBrokenModelsAreRefused() {
    assertRefused(folder, "## Coordinate Ascent\n1:0.5 2:0.5", UNSUPPORTED, "Coordinate Ascent");
    assertRefused(folder, edit(RANKLIB, "</ensemble>", ""), DAMAGED, "cut short");
    assertRefused(
        folder, edit(RANKLIB, ">2</f", ">0</f"), DAMAGED, "line 2: 0.0 is not the number");
    String forest = new LibraryModel("ranklib/forest.txt").text();
    assertRefused(
        folder,
        forest.substring(0, forest.lastIndexOf("<ensemble>")),
        DAMAGED,
        "2 ensembles instead of 3");
  }

  @Test
  void solrNormalizesInFloat32AndAddsItsSlack() {
    try (Forest forest = Scoring.load(folder, SOLR)) {
      assertThat(forest.featureNames()).containsExactly("title", "age", "size");
      float title = 0.5f;
      float age = -0.99999f - 50 * Math.ulp(0.9f);
      float size = 37.8f - 10 * Math.ulp(37.8f);
      for (int step = 0; step < 100; step++) {
        int expected =
            (title <= 0.5f + 1e-6f ? 2 : 4)
                + ((age + 3) / 10 <= 0.2f + 1e-6f ? 10 : 20)
                + ((size - 42) / 6 <= -0.7f + 1e-6f ? 100 : 0);
        assertThat(score(forest, Output.PREDICTION, title, age, size)).containsExactly(expected);
        assertThat(expected).isEqualTo(step == 0 ? 112 : step == 99 ? 24 : expected);
        title = Math.nextUp(title);
        age = Math.nextUp(age);
        size = Math.nextUp(size);
      }
    }
  }

  @Test
  void solrTakesMissingForZeroUnlessItIsToldNotTo() {
    String withNulls = edit(SOLR, "{\"trees\"", "{\"isNullSameAsZero\":\"false\",\"trees\"");
    try (Forest zero = Scoring.load(folder, "{\"managedList\":[" + SOLR + "]}");
        Forest apart = Scoring.load(folder, "[" + withNulls + "]")) {
      assertThat(score(zero, Output.PREDICTION, NaN, NaN, NaN)).containsExactly(2 + 20 + 100);
      assertThat(score(apart, Output.PREDICTION, NaN, NaN, NaN)).containsExactly(4 + 10);
    }
  }

  @Test
  void solrsOtherModelsAreRefusedByName() {
    assertRefused(
        folder, edit(SOLR, "MultipleAdditiveTrees", "Linear"), UNSUPPORTED, "LinearModel");
    assertRefused(folder, edit(SOLR, "MinMax", "Log"), UNSUPPORTED, "LogNormalizer");
    assertRefused(folder, "[" + SOLR + "," + SOLR + "]", UNSUPPORTED, "2 of Solr's models");
    assertRefused(folder, edit(SOLR, "\"feature\":\"age\",", ""), DAMAGED, "neither a leaf");
  }
}
