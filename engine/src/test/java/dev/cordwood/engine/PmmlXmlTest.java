package dev.cordwood.engine;

import static dev.cordwood.engine.PmmlDocuments.SCHEMA;
import static dev.cordwood.engine.PmmlDocuments.START;
import static dev.cordwood.engine.PmmlDocuments.STUMP;
import static dev.cordwood.engine.PmmlDocuments.deriving;
import static dev.cordwood.engine.PmmlDocuments.document;
import static dev.cordwood.engine.PmmlDocuments.ensemble;
import static dev.cordwood.engine.PmmlDocuments.node;
import static dev.cordwood.engine.PmmlDocuments.test;
import static dev.cordwood.engine.PmmlDocuments.tree;
import static dev.cordwood.engine.Scoring.edit;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.cordwood.engine.ModelException.Reason;
import dev.cordwood.testkit.ChildJvm;
import dev.cordwood.testkit.Depth;
import java.io.IOException;
import java.io.Writer;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/// Encodings, entities, and the memory that a PMML document may take.
class PmmlXmlTest {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({
    "UTF-8,true",
    "UTF-8,false",
    "ISO-8859-1,false",
    "windows-1252,false",
    "UTF-16LE,true",
    "UTF-16BE,true",
    "UTF-16LE,false"
  })
  void readsAnyDeclaredEncoding(String encoding, boolean hasMark) throws IOException {
    String text =
        (hasMark ? "\uFEFF" : "") + "<?xml version='1.0' encoding='" + encoding + "'?>" + STUMP;
    byte[] bytes = text.getBytes(Charset.forName(encoding));
    for (byte[] file : List.of(bytes, ModelFilesTest.gzip(bytes))) {
      try (Forest forest = Forest.load(file)) {
        assertThat(forest.categories(2)).containsExactly("Zürich");
      }
    }
  }

  @Test
  void prefixesCommentsAndExtensionsChangeNothing() {
    String prefixed =
        STUMP
            .replaceAll("<(/?)", "<$1p:")
            .replace("<p:PMML", "\n<!-- A note --><p:PMML xmlns:p='urn:pmml'");
    String extended =
        edit(prefixed, "<p:True/>", "<p:Extension><Node/>&amp;</p:Extension><p:True/>");
    try (Forest forest = Scoring.load(folder, extended)) {
      assertThat(Scoring.score(forest, Output.PREDICTION, 0, 0, 0)).containsExactly(1);
    }
  }

  @Test
  void damageIsPlaced() throws IOException {
    Scoring.assertRefused(
        folder, STUMP.substring(0, STUMP.length() - 3), Reason.DAMAGED, "XML is invalid at line 7");
    Scoring.assertRefused(folder, STUMP + "<PMML/>", Reason.DAMAGED, "XML is invalid");
    Scoring.assertRefused(
        folder, STUMP.getBytes(ISO_8859_1), Reason.DAMAGED, "not in its encoding, UTF-8");
    Scoring.assertRefused(folder, "<project/>", Reason.UNRECOGNIZED, "XML, but not PMML");
    byte[] packed = ModelFilesTest.gzip(STUMP.getBytes(UTF_8));
    Scoring.assertRefused(
        folder, Arrays.copyOf(packed, packed.length - 4), Reason.DAMAGED, "cut short");
  }

  /// If the parser read the file, it would fail on its content, and the message would differ.
  @Test
  void noEntityIsExpandedOrRead() throws IOException {
    String file =
        Files.writeString(folder.resolve("private.txt"), "<not well formed").toUri().toString();
    String user = edit(STUMP, "<True/>", "<True/>&e;");
    for (String type :
        List.of(
            "[<!ENTITY e SYSTEM '" + file + "'>]",
            "[<!ENTITY % p SYSTEM '" + file + "'> %p;]",
            "SYSTEM '" + file + "'",
            "[<!ENTITY a 'aaaa'><!ENTITY e '&a;&a;&a;'>]")) {
      Scoring.assertRefused(
          folder, "<!DOCTYPE PMML " + type + ">" + user, Reason.UNSUPPORTED, "DOCTYPE");
    }
    Scoring.assertRefused(folder, user, Reason.DAMAGED, "XML is invalid");
  }

  @Test
  void aDeepTreeNeedsNoDeepStack() {
    int depth = 20_000;
    String opened =
        IntStream.rangeClosed(1, depth)
            .mapToObj(level -> "<Node score='" + level + "'>" + test("x", "greaterOrEqual", level))
            .collect(joining());
    try (Forest forest =
        Scoring.load(folder, document(tree("", opened + "</Node>".repeat(depth))))) {
      assertThat(Scoring.score(forest, Output.PREDICTION, 12_345.5, 0, 0)).containsExactly(12_345);
    }
  }

  @Test
  void otherFormatsLoadNoXmlClasses() throws IOException {
    Files.writeString(folder.resolve("model.json"), TestModels.XGBOOST);
    assertThat(ChildJvm.run(List.of("-Xlog:class+load"), LimitsTest.Program.class, folder))
        .contains("XgboostImporter", "loaded ")
        .doesNotContain("javax.xml", "importer.pmml");
  }

  @Test
  void aRuntimeWithoutXmlSaysWhatItLacks() throws IOException {
    Files.writeString(folder.resolve("model.pmml"), STUMP);
    assertThat(ChildJvm.run(List.of("--limit-modules=java.base"), LimitsTest.Program.class, folder))
        .contains("needs the JDK's module java.xml");
  }

  @Test
  void whatIsPastALimitIsRefusedInASmallHeap() throws IOException {
    Depth.assumeFull();
    String open = START + "<TreeModel functionName='regression'>" + SCHEMA;
    String calls =
        IntStream.range(0, 60)
            .mapToObj(
                i ->
                    "<DefineFunction name='f%d'><Apply function='max'>%s</Apply></DefineFunction>"
                        .formatted(
                            i,
                            i == 0
                                ? "<Constant>1</Constant>"
                                : ("<Apply function='f" + (i - 1) + "'/>").repeat(2)))
            .collect(joining());
    String backtracking =
        "<Apply function='matches'><Constant>%s!</Constant><Constant>((a+)+)\\1b</Constant></Apply>"
            .formatted("a".repeat(60));
    Map<String, String> hostile = new TreeMap<>();
    hostile.put("characters in one tag", "<PMML version='" + "4".repeat(9_000_000));
    hostile.put("levels of elements,", START + "<Extension>".repeat(60_000));
    hostile.put("levels of elements in one", deriving("<Apply function='abs'>".repeat(300), ""));
    hostile.put("elements beside", "<PMML><DataDictionary>" + "<a b='c'/>".repeat(600_000));
    hostile.put("characters beside", "<PMML><DataDictionary><a>" + "b".repeat(17_000_000));
    hostile.put(
        "nodes in one tree",
        open + "<Node><True/>" + node(1, test("x", "equal", 1)).repeat(1_000_000));
    hostile.put(
        "segments",
        document(
            ensemble(
                "sum",
                Collections.nCopies(
                    200_001,
                    "<TreeModel functionName='regression'>"
                        + node(1, "<True/>")
                        + "</TreeModel>"))));
    hostile.put(
        "within each other",
        START
            + "<MiningModel functionName='regression'><Segmentation multipleModelMethod='sum'><Segment><True/>"
                .repeat(300));
    hostile.put("calls of functions", deriving("<Apply function='f59'/>", calls));
    hostile.put("comparisons", deriving(backtracking, ""));
    for (Map.Entry<String, String> each : hostile.entrySet()) {
      Files.writeString(folder.resolve(each.getKey().hashCode() + ".pmml"), each.getValue());
    }

    String output = loadAllWithHeap("256m");
    assertThat(output.lines())
        .hasSameSizeAs(hostile.keySet())
        .allMatch(line -> line.contains("the limit is"));
    assertThat(output).contains(hostile.keySet());
  }

  @Test
  void anEnsembleOf100MegabytesLoadsInASmallHeap() throws IOException {
    Depth.assumeFull();
    String one = "<Segment><True/>" + tree("", subtrees(9, 0, 1)) + "</Segment>";
    String[] ends =
        document(ensemble("sum", List.of("|"))).split("<Segment><True/>\\|</Segment>", 2);
    try (Writer out = Files.newBufferedWriter(folder.resolve("large.pmml"))) {
      out.write(ends[0]);
      for (int written = 0; written < 100_000_000; written += one.length()) {
        out.write(one);
      }
      out.write(ends[1]);
    }
    assertThat(loadAllWithHeap("160m")).startsWith("loaded ");
  }

  /// A full tree in compact form, over the numbers from `low` to `high`.
  private static String subtrees(int depth, double low, double high) {
    if (depth == 0) {
      return "";
    }
    double middle = (2 * low + high) / 3;
    return node(middle, test("x", "greaterThan", middle) + subtrees(depth - 1, middle, high))
        + subtrees(depth - 1, low, middle);
  }

  private String loadAllWithHeap(String size) {
    return ChildJvm.run(
        List.of("-Xmx" + size, "-XX:+ExitOnOutOfMemoryError"), LimitsTest.Program.class, folder);
  }
}
