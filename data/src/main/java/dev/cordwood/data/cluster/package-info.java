/// Clusters the rows or the columns of a table.
@NullMarked
package dev.cordwood.data.cluster;

import org.jspecify.annotations.NullMarked;
