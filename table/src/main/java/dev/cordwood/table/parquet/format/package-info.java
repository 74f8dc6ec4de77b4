/// What a Parquet file says about itself: its footer, schema, types and codecs.
@NullMarked
package dev.cordwood.table.parquet.format;

import org.jspecify.annotations.NullMarked;
