package dev.cordwood.table;

/// The entries that some rows of a LibSVM table store, in compressed sparse row form. The arrays
/// are the caller's to keep.
///
/// @param rowStarts where each row's entries start, and then where the last row's end
/// @param columns each entry's feature, from 0 and ascending within a row
/// @param values each entry's value
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record SparseEntries(int[] rowStarts, int[] columns, double[] values) {}
