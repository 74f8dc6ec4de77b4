/// Tables that are many files: folders, globs and Hive partitions.
@NullMarked
package dev.cordwood.table.parts;

import org.jspecify.annotations.NullMarked;
