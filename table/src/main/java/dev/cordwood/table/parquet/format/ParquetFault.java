package dev.cordwood.table.parquet.format;

import dev.cordwood.table.TableException;

/// Why a Parquet file cannot be read. Whoever knows the file's name calls [#in].
public final class ParquetFault extends RuntimeException {
  private static final long serialVersionUID = 1;

  public ParquetFault(String cause) {
    super(cause);
  }

  public ParquetFault(String cause, Throwable underlying) {
    super(cause, underlying);
  }

  public static ParquetFault damaged(String sign) {
    return new ParquetFault("it is damaged: " + sign);
  }

  public static ParquetFault tooLarge(String what) {
    return new ParquetFault(
        "%s does not fit a heap of %d MB; raise it with -Xmx"
            .formatted(what, Runtime.getRuntime().maxMemory() >> 20));
  }

  /// `place` is the file's name, and perhaps a column of it.
  public TableException in(String place) {
    return new TableException(place + " cannot be read as Parquet: " + getMessage(), this);
  }
}
