/// Opens any saved model, and predicts with it.
@NullMarked
package dev.cordwood.data.model;

import org.jspecify.annotations.NullMarked;
