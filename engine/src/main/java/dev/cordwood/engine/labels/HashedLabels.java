package dev.cordwood.engine.labels;

import java.util.Arrays;
import java.util.List;

/// CatBoost's labels, which a model holds only as their [LabelHash]. CatBoost hashes a truth value
/// as `1` or `0` and an integer as its digits, and takes no floats.
///
/// A model's counters show all of a feature's training labels. Its one-hot splits show only those
/// that they test, so any other label may well have been in training, and is hashed as it is.
public final class HashedLabels implements LabelRule {
  private final SortedKeys hashes;
  private final boolean knowsAll;

  /// `hashes` ascend.
  public HashedLabels(int[] hashes, boolean knowsAll) {
    this.hashes = new SortedKeys(Arrays.stream(hashes).mapToLong(HashedLabels::key).toArray());
    this.knowsAll = knowsAll;
  }

  @Override
  public double code(String label) {
    return hashOf(label, new LabelBytes());
  }

  @Override
  public double code(String label, LabelBytes bytes) {
    return hashOf(label, bytes);
  }

  @Override
  public double codeOfWhole(long whole, LabelBytes bytes) {
    int exact = LabelHash.of(bytes.set(whole));
    return isListed(exact) ? exact : asFloatIfListed(bytes, exact);
  }

  @Override
  public double codeOfText(String label) {
    return knowsAll ? code(label) : LabelHash.of(label);
  }

  @Override
  public double codeIfKnown(String label, boolean isText) {
    LabelBytes bytes = new LabelBytes();
    int exact = LabelHash.of(bytes.set(label));
    if (isListed(exact)) {
      return exact;
    }
    int other = respelled(label, bytes, exact);
    if (!isListed(other)) {
      return Double.NaN;
    }
    return isText && !knowsAll ? exact : other;
  }

  @Override
  public boolean knowsAll() {
    return knowsAll;
  }

  private int hashOf(String label, LabelBytes bytes) {
    int exact = LabelHash.of(bytes.set(label));
    boolean hasOneSpelling = bytes.isAscii() && !Spellings.mayBeValue(label);
    return hasOneSpelling || isListed(exact) ? exact : respelled(label, bytes, exact);
  }

  /// `bytes` hold the label, whose `exact` hash is not listed.
  private int respelled(String label, LabelBytes bytes, int exact) {
    // Without the full list, `7` may be a label of its own beside a listed `7.0`.
    if (Spellings.isPlainWhole(label)) {
      return knowsAll ? asFloatIfListed(bytes, exact) : exact;
    }
    boolean mayRespell = knowsAll || Spellings.isTruth(label) || Spellings.isFloat(label);
    List<String> asValue = mayRespell ? Spellings.ofValue(label) : List.of();
    List<String> others = asValue.isEmpty() && knowsAll ? Spellings.ofAccents(label) : asValue;
    for (int i = 0; i < others.size(); i++) {
      int hash = LabelHash.of(bytes.set(others.get(i)));
      if (isListed(hash)) {
        return hash;
      }
    }
    return asValue.isEmpty() ? exact : LabelHash.of(bytes.set(asValue.get(0)));
  }

  /// CatBoost may have been trained on the text of a column of floats, such as `3.0`.
  private int asFloatIfListed(LabelBytes digits, int otherwise) {
    int hash = LabelHash.of(digits.addPointZero());
    return isListed(hash) ? hash : otherwise;
  }

  private boolean isListed(int hash) {
    return hashes.placeOf(key(hash)) < hashes.size();
  }

  private static long key(int hash) {
    return (long) hash << Integer.SIZE;
  }
}
