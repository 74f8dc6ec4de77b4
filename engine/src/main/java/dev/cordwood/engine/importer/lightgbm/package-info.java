/// LightGBM's model files.
@NullMarked
package dev.cordwood.engine.importer.lightgbm;

import org.jspecify.annotations.NullMarked;
