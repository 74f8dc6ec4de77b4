/// Compares the scores of a model with expected ones, and finds out why they differ.
@NullMarked
package dev.cordwood.data.verify;

import org.jspecify.annotations.NullMarked;
