/// Settings by name, cross-validation, and the search for the settings that validate best.
@NullMarked
package dev.cordwood.trainer.tuning;

import org.jspecify.annotations.NullMarked;
