/// Reads dates, money and percentages as numbers, for rows and tables alike.
@NullMarked
package dev.cordwood.engine.cells;

import org.jspecify.annotations.NullMarked;
