/// Reads Parquet, and checks its pages for every reader of Cordwood's.
@NullMarked
package dev.cordwood.table.parquet;

import org.jspecify.annotations.NullMarked;
