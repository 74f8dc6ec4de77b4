/// Writes XGBoost's JSON models.
@NullMarked
package dev.cordwood.engine.exporter.xgboost;

import org.jspecify.annotations.NullMarked;
