/// The benchmark models and their rows, and how each library trains them.
@NullMarked
package dev.cordwood.bench.models;

import org.jspecify.annotations.NullMarked;
