/// The text of one cell: its encoding, its padding, and the number that it spells.
@NullMarked
package dev.cordwood.table.cells;

import org.jspecify.annotations.NullMarked;
