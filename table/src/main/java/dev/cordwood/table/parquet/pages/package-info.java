/// Decodes and encodes the pages of one leaf of a Parquet schema.
@NullMarked
package dev.cordwood.table.parquet.pages;

import org.jspecify.annotations.NullMarked;
