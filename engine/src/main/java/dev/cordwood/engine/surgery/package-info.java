/// Makes new models from the trees of others: cut, joined, blended or recoded.
@NullMarked
package dev.cordwood.engine.surgery;

import org.jspecify.annotations.NullMarked;
