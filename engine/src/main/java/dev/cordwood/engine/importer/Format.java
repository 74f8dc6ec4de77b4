package dev.cordwood.engine.importer;

import dev.cordwood.engine.cord.CordReader;
import dev.cordwood.engine.importer.ranklib.RanklibImporter;
import dev.cordwood.engine.importer.xgboost.XgboostBinaryImporter;
import dev.cordwood.engine.model.Refusal;
import java.util.List;
import java.util.regex.Pattern;

/// The kinds of model file, told apart by their first bytes.
enum Format {
  CORD,
  GZIP,
  JSON,
  UBJSON,
  LIGHTGBM,
  XGBOOST_BINARY,
  CATBOOST_BINARY,
  IRITHYLL,
  RANKLIB,
  PMML,
  ONNX;

  /// The bytes that [#of] needs to see.
  static final int HEAD_BYTES = 512;

  private static final String BYTE_ORDER_MARK = "\u00EF\u00BB\u00BF";
  private static final String SAVE_MODEL = "save the model with its library's save_model";

  private record Impostor(String start, String advice) {}

  private static final List<Impostor> IMPOSTORS =
      List.of(
          new Impostor("\\z", "it is empty; copy or save the model again"),
          new Impostor(
              "\\x80[\\x02-\\x05]|ccopy_reg|\\x78[\\x01\\x5E\\x9C\\xDA]",
              "it is a Python pickle; load it in Python and "
                  + SAVE_MODEL
                  + ", or convert a scikit-learn model to ONNX"),
          new Impostor("\\xAC\\xED", "it is a serialised Java object; " + SAVE_MODEL),
          new Impostor("version https://git-lfs", "it is a Git LFS pointer; run git lfs pull"),
          new Impostor(
              "(?i).*<(!doctype html|html)", "it is an HTML page; download the raw model file"),
          new Impostor(
              "booster\\[\\d|0:(\\[|leaf=)",
              "it is a dump of the trees as text; use save_model, or dump_format='json'"),
          new Impostor(
              "(artifact_path|flavors): ?[^,;\\t]*\\n",
              "it is MLflow's MLmodel; give the folder that holds it"),
          new Impostor("PK\\x03\\x04", "it is a zip archive; unpack the model from it"),
          new Impostor(
              "[^\\x00-\\x08\\n]*[,;\\t][^\\x00-\\x08\\n]*\\n[^\\x00-\\x08\\n]*[,;\\t]|PAR1",
              "it looks like a table rather than a model; the model comes first"));

  /// `head` holds the first bytes, one character each.
  static Format of(String head) {
    String text = withoutLead(head);
    if (CordReader.recognizes(head)) {
      return CORD;
    } else if (head.startsWith("\u001F\u008B")) {
      return GZIP;
    } else if (head.startsWith("CBM1")) {
      return CATBOOST_BINARY;
    } else if (head.startsWith("IRIT") || head.startsWith("IR16")) {
      return IRITHYLL;
    } else if (XgboostBinaryImporter.recognizes(head)) {
      return XGBOOST_BINARY;
    } else if (startsWith(head, "\\{[LlIUi#$]")) {
      return UBJSON;
    } else if (text.startsWith("{") || startsWith(text, "\\[\\s*[{\"]")) {
      return JSON;
    } else if (startsWith(text, "tree *[\r\n]")) {
      return LIGHTGBM;
    } else if (RanklibImporter.recognizes(text)) {
      return RANKLIB;
    } else if (isXml(text)) {
      return PMML;
    } else if (startsWith(head, "\\x08[\\x01-\\x20][\\x12\\x1A\\x22\\x28\\x32\\x3A\\x42]")) {
      // A protobuf message has no magic. This is the IR version, then another field of a model.
      return ONNX;
    }
    throw Refusal.unrecognized(
        IMPOSTORS.stream()
            .filter(impostor -> startsWith(text, impostor.start()))
            .map(Impostor::advice)
            .findFirst()
            .orElse(
                "it is not a model of XGBoost, LightGBM, CatBoost, ONNX, PMML, RankLib or irithyll, nor a .cord"
                    + " file; "
                    + SAVE_MODEL));
  }

  /// In UTF-16, every other byte of a tag is 0.
  private static boolean isXml(String text) {
    return startsWith(text, "<|(\\xFF\\xFE|\\xFE\\xFF)?[\\x00\\s]{0,8}<\\x00")
        && !startsWith(text, "(?i).*<(!doctype html|html)");
  }

  /// Drops a byte-order mark and white space.
  static String withoutLead(String head) {
    int start = head.startsWith(BYTE_ORDER_MARK) ? BYTE_ORDER_MARK.length() : 0;
    while (start < head.length() && " \t\r\n".indexOf(head.charAt(start)) >= 0) {
      start++;
    }
    return head.substring(start);
  }

  private static boolean startsWith(String text, String pattern) {
    return Pattern.compile(pattern, Pattern.DOTALL).matcher(text).lookingAt();
  }
}
