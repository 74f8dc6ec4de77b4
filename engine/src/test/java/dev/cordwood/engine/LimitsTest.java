package dev.cordwood.engine;

import static dev.cordwood.engine.Scoring.edit;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import dev.cordwood.testkit.ChildJvm;
import java.io.File;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/// A small file must not be able to ask for much memory.
class LimitsTest {
  @TempDir Path folder;

  /// Prints why each file in a folder is refused.
  static final class Program {
    private Program() {}

    public static void main(String[] args) {
      for (File file : new File(args[0]).listFiles()) {
        try (Forest forest = Forest.load(file.toPath())) {
          System.out.println("loaded " + file + " as " + forest);
        } catch (ModelException refusal) {
          System.out.println(refusal.getMessage());
        }
      }
    }
  }

  @Test
  void hugeCountsAreRefusedBeforeTheyFillASmallHeap() throws Exception {
    String huge = "2000000000";
    write(
        "nodes.json",
        edit(TestModels.XGBOOST, "\"num_nodes\":\"3\"", "\"num_nodes\":\"" + huge + "\""));
    write(
        "classes.json",
        edit(TestModels.XGBOOST, "\"num_class\":\"0\"", "\"num_class\":\"" + huge + "\""));
    write(
        "wide.json",
        edit(
            edit(TestModels.XGBOOST, "\"num_feature\":\"2\"", "\"num_feature\":\"" + huge + "\""),
            "[\"a\",\"b\"]",
            "[]"));
    write("leaves.txt", edit(TestModels.LIGHTGBM, "num_leaves=2", "num_leaves=8000000"));
    write("sets.txt", edit(TestModels.LIGHTGBM, "cat_boundaries=0 2", "cat_boundaries=0 " + huge));
    write(
        "features.txt", edit(TestModels.LIGHTGBM, "max_feature_idx=2", "max_feature_idx=" + huge));
    write("wide-dump.json", "[" + edit(DumpImportTest.TREE, "f2", "f" + huge) + "]");
    write("deep-dump.json", "[{\"nodeid\":0,\"children\":".repeat(100_000));
    write(
        "classes-dump.json",
        edit(
            new LibraryModel("dumps/lightgbm-linear.json").text(),
            "\"num_tree_per_iteration\":1",
            "\"num_tree_per_iteration\":" + huge));
    write("wide.ranklib", edit(RankerImportTest.RANKLIB, "<feature>2", "<feature>" + huge));
    write("long.ranklib", "<ensemble><" + "a".repeat(100_000));
    write(
        "deep.ranklib",
        "<ensemble><tree weight='1'>"
            + "<split><feature>1</feature><threshold>1</threshold>".repeat(20_000));
    write(
        "wide-solr.json",
        edit(RankerImportTest.SOLR, "{\"name\":\"title\"},", "{\"name\":\"a\"},".repeat(60_000)));
    Files.createDirectory(folder.resolve("mlflow"));
    write("mlflow/MLmodel", " a:\n".repeat(2_000_000));
    write("list.ubj", "{i\u0001a[$D#l\u007F\u00FF\u00FF\u00FF");
    write("empties.ubj", "{i\u0001a[$Z#l\u007F\u00FF\u00FF\u00FF");
    write("text.ubj", "{l\u007F\u00FF\u00FF\u00FFa");
    write("body.cbm", "CBM1\u00FF\u00FF\u00FF\u007F");
    write("graph.onnx", "\u0008\u0008:\u00FF\u00FF\u00FF\u00FF\u0007");
    write("deep.json", "{\"a\":" + "[".repeat(100_000));
    Files.write(folder.resolve("trees.bin"), withInt(BinaryModels.xgboost(1), 175, 500_000_000));
    Files.write(folder.resolve("nodes.irit"), withInt(BinaryModels.irithyll(), 16, 2_000_000_000));
    Files.write(
        folder.resolve("bomb.gz"),
        ModelFilesTest.gzip(("{\"a\":[" + "0,".repeat(40_000_000)).getBytes(US_ASCII)));
    write("large.json", "{");
    try (RandomAccessFile sparse =
        new RandomAccessFile(folder.resolve("large.json").toFile(), "rw")) {
      sparse.setLength(3_000_000_000L);
    }

    String output =
        ChildJvm.run(List.of("-Xmx256m", "-XX:+ExitOnOutOfMemoryError"), Program.class, folder);
    assertThat(output.lines())
        .hasSize(folder.toFile().list().length)
        .allMatch(line -> line.startsWith(folder.toString()));
    assertThat(output).contains("200 times its size", "the limit is 2000000000");
  }

  private void write(String name, String content) throws IOException {
    Files.writeString(folder.resolve(name), content, ISO_8859_1);
  }

  private static byte[] withInt(byte[] file, int at, int value) {
    return ByteBuffer.wrap(file).order(ByteOrder.LITTLE_ENDIAN).putInt(at, value).array();
  }
}
