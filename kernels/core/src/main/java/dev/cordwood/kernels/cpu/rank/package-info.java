/// Turns input values into byte columns, and splits into comparisons of those bytes.
///
/// Trees only ask on which side of a threshold a value lies. If a forest splits a feature at 1.5, 4
/// and 9, the value 7 can stand as its rank among them, 2, and `x <= 4` as `rank <= 1`. A rank fits
/// a byte, so a vector holds four times as many as floats. A categorical split gets a column of its
/// own, of 0 for left and 1 for right. After this no kernel knows of input types, categories or
/// missing values.
@NullMarked
package dev.cordwood.kernels.cpu.rank;

import org.jspecify.annotations.NullMarked;
