/// `bin/bench training`: gradient boosting beside LightGBM and XGBoost.
@NullMarked
package dev.cordwood.bench.training;

import org.jspecify.annotations.NullMarked;
