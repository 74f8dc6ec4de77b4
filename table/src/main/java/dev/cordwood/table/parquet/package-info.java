/// Reads a Parquet file's columns into batches, and lays out a file of results.
@NullMarked
package dev.cordwood.table.parquet;

import org.jspecify.annotations.NullMarked;
