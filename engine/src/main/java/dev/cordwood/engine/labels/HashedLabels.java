package dev.cordwood.engine.labels;

import java.util.Arrays;
import java.util.List;

/// CatBoost's labels, which a model holds only as their [LabelHash]. CatBoost hashes a truth value
/// as `1` or `0` and an integer as its digits, and takes no floats.
///
/// A model's counters show all of a feature's training labels. Its one-hot splits show only those
/// that they test, so any other label may well have been in training, and is hashed as it is.
public final class HashedLabels implements LabelRule {
  private final int[] hashes;
  private final boolean knowsAll;

  /// `hashes` ascend.
  public HashedLabels(int[] hashes, boolean knowsAll) {
    this.hashes = hashes;
    this.knowsAll = knowsAll;
  }

  @Override
  public double code(String label) {
    return hashOf(label);
  }

  @Override
  public double codeOfText(String label) {
    return knowsAll ? hashOf(label) : LabelHash.of(label);
  }

  @Override
  public boolean knows(String label) {
    return isListed(hashOf(label));
  }

  @Override
  public boolean knowsAll() {
    return knowsAll;
  }

  private int hashOf(String label) {
    int exact = LabelHash.of(label);
    if (isListed(exact)) {
      return exact;
    }
    // Without the full list, `7` may be a label of its own beside a listed `7.0`.
    boolean mayRespell = knowsAll || Spellings.isTruth(label) || Spellings.isFloat(label);
    List<String> asValue = mayRespell ? Spellings.ofValue(label) : List.of();
    for (String spelling : asValue.isEmpty() && knowsAll ? Spellings.ofAccents(label) : asValue) {
      int hash = LabelHash.of(spelling);
      if (isListed(hash)) {
        return hash;
      }
    }
    return asValue.isEmpty() ? exact : LabelHash.of(asValue.getFirst());
  }

  private boolean isListed(int hash) {
    return Arrays.binarySearch(hashes, hash) >= 0;
  }
}
