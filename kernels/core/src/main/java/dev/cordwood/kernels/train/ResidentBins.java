package dev.cordwood.kernels.train;

/// A copy of binned rows on the device that binned them, which spares training an upload. The host
/// always has the bins too, so losing the copy loses only time.
public interface ResidentBins extends AutoCloseable {
  /// No copy.
  ResidentBins NONE = () -> {};

  /// Frees the copy once no back end uses it. Any thread may call it, more than once.
  @Override
  void close();
}
