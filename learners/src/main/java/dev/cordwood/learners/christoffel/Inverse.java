package dev.cordwood.learners.christoffel;

import dev.cordwood.trainer.DataException;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.dense.row.factory.LinearSolverFactory_DDRM;
import org.ejml.interfaces.decomposition.EigenDecomposition_F64;
import org.ejml.interfaces.linsol.LinearSolverDense;
import org.jspecify.annotations.Nullable;

/// The inverse of a moment matrix that has been brought near the identity.
///
/// @param singular whether it took a ridge or left directions out
record Inverse(DMatrixRMaj matrix, boolean singular) {
  /// A direction with a smaller moment than this counts as empty. It is also the first ridge.
  private static final double MIN_MOMENT = 1e-10;

  private static final int RIDGES = 7;

  /// @throws DataException if the matrix is singular and the method has no rule for that
  static Inverse of(DMatrixRMaj moments, MatrixInversion method) {
    int size = moments.numRows;
    return switch (method) {
      case PLAIN -> required(invert(LinearSolverFactory_DDRM.lu(size), moments));
      case PSEUDO_INVERSE -> byEigenvectors(moments);
      case POSITIVE_DEFINITE -> required(solve(moments));
      case CHOLESKY -> withRidge(moments);
    };
  }

  private static Inverse required(@Nullable DMatrixRMaj inverse) {
    if (inverse == null || !isSound(inverse)) {
      throw new DataException(
          "the moment matrix is singular, as with too few rows or a column of few values; lower"
              + " the degree, or invert it by Cholesky or the pseudo-inverse");
    }
    return new Inverse(inverse, false);
  }

  private static Inverse withRidge(DMatrixRMaj moments) {
    LinearSolverDense<DMatrixRMaj> cholesky = LinearSolverFactory_DDRM.chol(moments.numRows);
    DMatrixRMaj inverse = invert(cholesky, moments);
    if (inverse != null && isSound(inverse)) {
      return new Inverse(inverse, false);
    }
    double ridge = MIN_MOMENT;
    for (int attempt = 0; attempt < RIDGES; attempt++, ridge *= 10) {
      DMatrixRMaj ridged = moments.copy();
      for (int i = 0; i < ridged.numRows; i++) {
        ridged.add(i, i, ridge);
      }
      inverse = invert(cholesky, ridged);
      if (inverse != null) {
        return new Inverse(inverse, true);
      }
    }
    throw new DataException("the moment matrix cannot be inverted; lower the degree");
  }

  private static @Nullable DMatrixRMaj invert(
      LinearSolverDense<DMatrixRMaj> solver, DMatrixRMaj moments) {
    if (!solver.setA(moments.copy())) {
      return null;
    }
    DMatrixRMaj inverse = moments.createLike();
    solver.invert(inverse);
    return inverse;
  }

  private static @Nullable DMatrixRMaj solve(DMatrixRMaj moments) {
    LinearSolverDense<DMatrixRMaj> solver = LinearSolverFactory_DDRM.chol(moments.numRows);
    if (!solver.setA(moments.copy())) {
      return null;
    }
    DMatrixRMaj inverse = moments.createLike();
    solver.solve(CommonOps_DDRM.identity(moments.numRows), inverse);
    return inverse;
  }

  private static Inverse byEigenvectors(DMatrixRMaj moments) {
    int size = moments.numRows;
    EigenDecomposition_F64<DMatrixRMaj> eigen = DecompositionFactory_DDRM.eig(size, true, true);
    if (!eigen.decompose(moments.copy())) {
      throw new DataException("the moment matrix has no eigenvectors; invert it by Cholesky");
    }
    DMatrixRMaj inverse = moments.createLike();
    boolean singular = false;
    for (int i = 0; i < size; i++) {
      double moment = eigen.getEigenvalue(i).real;
      if (moment < MIN_MOMENT) {
        singular = true;
      } else {
        DMatrixRMaj direction = eigen.getEigenVector(i);
        CommonOps_DDRM.multAddTransB(1 / moment, direction, direction, inverse);
      }
    }
    return new Inverse(inverse, singular);
  }

  /// Rounding can let a singular matrix through a decomposition, but not with a modest inverse.
  private static boolean isSound(DMatrixRMaj inverse) {
    return IntStream.range(0, inverse.numRows)
        .mapToDouble(i -> inverse.get(i, i))
        .allMatch(value -> value > 0 && value < 1 / MIN_MOMENT);
  }
}
