package dev.cordwood.learners.terms;

import dev.cordwood.trainer.support.Checks;
import java.util.List;
import java.util.function.Consumer;

/// The terms of a text: all runs of `shortest` to `longest` tokens.
record Ngrams(Tokens tokens, int shortest, int longest) {
  private static final int MAX_TOKENS = 32;

  Ngrams {
    Checks.between("the shortest n-gram", shortest, 1, MAX_TOKENS);
    Checks.between("the longest n-gram", longest, shortest, MAX_TOKENS);
  }

  void forEachIn(String text, Consumer<String> sink) {
    List<String> all = tokens.split(text);
    StringBuilder term = new StringBuilder();
    for (int first = 0; first + shortest <= all.size(); first++) {
      term.setLength(0);
      for (int length = 1; length <= longest && first + length <= all.size(); length++) {
        term.append(length == 1 ? "" : tokens.separator()).append(all.get(first + length - 1));
        if (length >= shortest) {
          sink.accept(term.toString());
        }
      }
    }
  }
}
