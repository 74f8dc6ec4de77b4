/// Tables for an incremental tree to learn or to predict.
@NullMarked
package dev.cordwood.data.incremental;

import org.jspecify.annotations.NullMarked;
