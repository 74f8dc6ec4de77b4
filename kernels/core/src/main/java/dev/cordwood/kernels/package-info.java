/// What a back end is given and what it gives back.
@NullMarked
package dev.cordwood.kernels;

import org.jspecify.annotations.NullMarked;
