/// Tables as people really save them, streamed as batches of numbers.
@NullMarked
package dev.cordwood.table;

import org.jspecify.annotations.NullMarked;
