/// XGBoost's model files.
@NullMarked
package dev.cordwood.engine.importer.xgboost;

import org.jspecify.annotations.NullMarked;
