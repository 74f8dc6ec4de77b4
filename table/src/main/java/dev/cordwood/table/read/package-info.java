/// What every format shares: the columns to read, the batches to fill, and their order.
@NullMarked
package dev.cordwood.table.read;

import org.jspecify.annotations.NullMarked;
