package dev.cordwood.learners.christoffel;

import dev.cordwood.kernels.dense.Dense;
import dev.cordwood.trainer.DataException;
import dev.cordwood.trainer.state.StateReader;
import dev.cordwood.trainer.state.StateWriter;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/// The moment matrix of one degree over some whitened rows, and its inverse.
///
/// Long tails or a high degree make the matrix of the plain terms too ill-conditioned to invert. So
/// its rough Cholesky factor serves only as a `frame`: terms are divided by the frame, and the
/// moments are summed a second time from the results. That matrix is near the identity, and is the
/// one that is inverted and updated. No frame changes the exact Christoffel polynomial.
final class Moments {
  /// The frame is renewed when the mean square of a term in it grows past this.
  private static final double MAX_DRIFT = 1e4;

  /// Correcting the inverse loses about as many digits as a row's `vᵀAv` has.
  private static final double MAX_LEVERAGE = 1e5;

  /// Just above the rounding error of a moment.
  private static final double SHIFT_PER_TERM = 0x1p-51;

  private static final int BLOCK_ROWS = 64;

  final PolynomialTerms terms;

  private long rowCount;
  private TriangularMatrix frame;

  /// The sum of `v vᵀ` over the rows, where `v` is a row's terms in the frame.
  private TriangularMatrix sums;

  private TriangularMatrix inverse;
  private boolean singular;

  private Moments(
      PolynomialTerms terms,
      TriangularMatrix frame,
      TriangularMatrix sums,
      TriangularMatrix inverse) {
    this.terms = terms;
    this.frame = frame;
    this.sums = sums;
    this.inverse = inverse;
  }

  static Moments of(PolynomialTerms terms, double[] rows, MatrixInversion inversion) {
    TriangularMatrix none = new TriangularMatrix(terms.count);
    Moments moments = new Moments(terms, none, none, none);
    moments.addInNewFrame(rows, 0);
    moments.invert(inversion);
    return moments;
  }

  static Moments read(StateReader in, PolynomialTerms terms) {
    int size = terms.count;
    Moments moments =
        new Moments(
            terms,
            TriangularMatrix.read(in, size),
            TriangularMatrix.read(in, size),
            TriangularMatrix.read(in, size));
    moments.rowCount = in.readLong();
    moments.singular = in.readBoolean();
    in.require(moments.rowCount > 0, "it has learned no rows");
    return moments;
  }

  void write(StateWriter out) {
    frame.write(out);
    sums.write(out);
    inverse.write(out);
    out.writeLong(rowCount);
    out.writeBoolean(singular);
  }

  /// A frame is never changed, so the copy shares it.
  Moments copy() {
    Moments copy = new Moments(terms, frame, sums.copy(), inverse.copy());
    copy.rowCount = rowCount;
    copy.singular = singular;
    return copy;
  }

  boolean isSingular() {
    return singular;
  }

  /// Writes the Christoffel polynomial `Q` of the first `count` rows.
  void evaluate(double[] rows, int count, double[] table, double[] vectors, double[] out) {
    terms.expand(rows, 0, count, table, vectors);
    frame.solve(vectors, count);
    inverse.quadraticForms(vectors, count, out);
    for (int row = 0; row < count; row++) {
      out[row] *= (double) rowCount;
    }
  }

  void add(double[] rows, UpdateRule rule, MatrixInversion inversion) {
    int total = rows.length / terms.featureCount;
    double[] table = new double[terms.tableLength()];
    double[] vectors = new double[Math.min(total, BLOCK_ROWS) * terms.count];
    double[] scratch = new double[vectors.length];
    boolean corrected =
        rule != UpdateRule.INVERSE && !(singular && inversion == MatrixInversion.PSEUDO_INVERSE);
    int step = rule == UpdateRule.SHERMAN_MORRISON ? 1 : BLOCK_ROWS;
    for (int first = 0; first < total; first += step) {
      int count = Math.min(step, total - first);
      terms.expand(rows, first, count, table, vectors);
      frame.solve(vectors, count);
      double squares = sums.trace() + Dense.dot(vectors, 0, vectors, 0, count * terms.count);
      if (!(squares <= MAX_DRIFT * terms.count * (double) (rowCount + count))) {
        addInNewFrame(rows, first);
        corrected = false;
        break;
      }
      sums.addProducts(1, vectors, count, scratch);
      rowCount += count;
      corrected = corrected && correctInverse(vectors, count, scratch);
    }
    if (!corrected) {
      invert(inversion);
    }
  }

  /// Woodbury's `A ← A − AVᵀ(I + VAVᵀ)⁻¹VA`, which for one row is Sherman and Morrison's formula.
  /// It overwrites `vectors`, and declines rows that would cost too many digits.
  private boolean correctInverse(double[] vectors, int count, double[] products) {
    int size = terms.count;
    inverse.multiply(vectors, count, products);
    // Row by row, `products` becomes C⁻¹VA, where C is the Cholesky factor of I + VAVᵀ.
    for (int row = 0; row < count; row++) {
      int at = row * size;
      if (!(Dense.dot(vectors, at, products, at, size) <= MAX_LEVERAGE)) {
        return false;
      }
      for (int earlier = 0; earlier < at; earlier += size) {
        double overlap = Dense.dot(vectors, at, products, earlier, size);
        for (int i = 0; i < size; i++) {
          products[at + i] -= overlap * products[earlier + i];
        }
      }
      double pivot = Math.sqrt(1 + Dense.dot(vectors, at, products, at, size));
      for (int i = 0; i < size; i++) {
        products[at + i] /= pivot;
      }
    }
    inverse.addProducts(-1, products, count, vectors);
    return true;
  }

  /// Adds the rows from `first` on, in a frame that suits them and the earlier ones together.
  private void addInNewFrame(double[] rows, int first) {
    long newCount = rowCount + rows.length / terms.featureCount - first;
    DMatrixRMaj oldFrame = frame.lower();
    CommonOps_DDRM.transpose(oldFrame);
    TriangularMatrix plain = carriedSums(oldFrame);
    sum(rows, first, false, plain);
    frame = frameOf(plain, (double) newCount);
    frame.solve(oldFrame.data, terms.count);
    sums = carriedSums(oldFrame);
    sum(rows, first, true, sums);
    rowCount = newCount;
  }

  /// The Cholesky factor after the diagonal is raised a little, so that a singular matrix has one.
  private static TriangularMatrix frameOf(TriangularMatrix plain, double rowCount) {
    for (double tried = SHIFT_PER_TERM * plain.size; tried < 1 && plain.isFinite(); tried *= 10) {
      double shift = tried;
      TriangularMatrix factor =
          plain.factor(
              rowCount,
              (diagonal, left) -> {
                double raise = shift * Math.max(diagonal, 1);
                // Without rounding, nothing would be left below 0.
                return left > -raise / 2 ? left + raise : Double.NaN;
              });
      if (factor.isFinite()) {
        return factor;
      }
    }
    throw new DataException("a row is so far from the others that its terms overflow");
  }

  /// The sums in other coordinates, in which the rows of `axes` are the old frame's axes.
  private TriangularMatrix carriedSums(DMatrixRMaj axes) {
    if (rowCount == 0) {
      return new TriangularMatrix(terms.count);
    }
    DMatrixRMaj half = CommonOps_DDRM.mult(sums.symmetric(1), axes, null);
    return TriangularMatrix.of(CommonOps_DDRM.multTransA(axes, half, null), 1);
  }

  private void sum(double[] rows, int from, boolean inFrame, TriangularMatrix target) {
    int total = rows.length / terms.featureCount;
    double[] table = new double[terms.tableLength()];
    double[] vectors = new double[BLOCK_ROWS * terms.count];
    double[] scratch = new double[vectors.length];
    for (int first = from; first < total; first += BLOCK_ROWS) {
      int count = Math.min(BLOCK_ROWS, total - first);
      terms.expand(rows, first, count, table, vectors);
      if (inFrame) {
        frame.solve(vectors, count);
      }
      target.addProducts(1, vectors, count, scratch);
    }
  }

  private void invert(MatrixInversion inversion) {
    double share = 1 / (double) rowCount;
    Inverse result = Inverse.of(sums.symmetric(share), inversion);
    inverse = TriangularMatrix.of(result.matrix(), share);
    singular = result.singular();
  }
}
