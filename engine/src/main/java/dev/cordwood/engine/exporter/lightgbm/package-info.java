/// Writes LightGBM's text models.
@NullMarked
package dev.cordwood.engine.exporter.lightgbm;

import org.jspecify.annotations.NullMarked;
