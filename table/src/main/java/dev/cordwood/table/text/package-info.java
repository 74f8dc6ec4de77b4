/// Delimited text and LibSVM.
@NullMarked
package dev.cordwood.table.text;

import org.jspecify.annotations.NullMarked;
