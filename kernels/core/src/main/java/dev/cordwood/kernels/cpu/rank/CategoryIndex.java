package dev.cordwood.kernels.cpu.rank;

import dev.cordwood.kernels.layout.Arithmetic;
import java.util.Arrays;

/// Numbers the values of one categorical feature densely from 0: missing values, then those that
/// are in no split's set, then each member of any set.
public final class CategoryIndex {
  public static final int MISSING = 0;

  private static final int UNLISTED = 1;
  static final int FIRST_CODE = 2;

  /// Whole codes below this are found by index, others by search.
  private static final int MAX_INDEXED_CODE = 1 << 16;

  private final Arithmetic arithmetic;
  private final double[] codes;
  private final int[] categoryByCode;

  /// `codes` are all members of the splits' sets, ascending.
  public CategoryIndex(Arithmetic arithmetic, double[] codes) {
    this.arithmetic = arithmetic;
    this.codes = codes;
    double largest = codes.length == 0 ? 0 : codes[codes.length - 1];
    this.categoryByCode = new int[(int) Math.clamp(largest + 1, 0, MAX_INDEXED_CODE)];
    Arrays.setAll(categoryByCode, this::ofCode);
  }

  public int count() {
    return FIRST_CODE + codes.length;
  }

  /// The category of a row's value.
  public int of(double value) {
    double input = arithmetic.input(value);
    int whole = (int) input;
    // Every rule leaves a small whole number as it is.
    if (whole == input && whole >= 0 && whole < categoryByCode.length) {
      return categoryByCode[whole];
    }
    double code = arithmetic.categories().code(input);
    return Double.isNaN(code) ? MISSING : ofCode(code);
  }

  /// The category of a code, such as a member of a set.
  public int ofCode(double code) {
    int found = Arrays.binarySearch(codes, code);
    return found < 0 ? UNLISTED : FIRST_CODE + found;
  }
}
