/// Sort keys as bytes, and an external merge sort over them.
@NullMarked
package dev.cordwood.table.sort;

import org.jspecify.annotations.NullMarked;
