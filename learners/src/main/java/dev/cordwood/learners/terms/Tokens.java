package dev.cordwood.learners.terms;

import java.text.Normalizer;
import java.util.List;
import java.util.Locale;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/// How a text is cut into the tokens that terms are made of. Its Unicode form never matters.
public enum Tokens {
  /// Runs of letters and digits, in lower case.
  WORDS("[\\p{L}\\p{M}\\p{N}]+"),

  /// Whatever lies between spaces, as it is written: for text that is cut or tagged already.
  SPACED("[^\\s\\p{Z}\\u0085]+"),

  /// Each character but the spaces, as it is written: for sequences, and scripts without spaces.
  CHARACTERS("[^\\s\\p{Z}\\u0085]");

  private final Pattern token;

  Tokens(String token) {
    this.token = Pattern.compile(token);
  }

  List<String> split(String text) {
    String cased = this == WORDS ? text.toLowerCase(Locale.ROOT) : text;
    return token
        .matcher(Normalizer.normalize(cased, Normalizer.Form.NFC))
        .results()
        .map(MatchResult::group)
        .toList();
  }

  /// What stands between the tokens of an n-gram.
  String separator() {
    return this == CHARACTERS ? "" : " ";
  }
}
