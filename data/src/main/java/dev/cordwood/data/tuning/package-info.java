/// What the `cross-validate` command does with tables.
@NullMarked
package dev.cordwood.data.tuning;

import org.jspecify.annotations.NullMarked;
