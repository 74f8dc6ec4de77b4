/// CatBoost's JSON and `.cbm` files.
@NullMarked
package dev.cordwood.engine.importer.catboost;

import org.jspecify.annotations.NullMarked;
