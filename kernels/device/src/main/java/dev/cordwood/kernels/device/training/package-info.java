/// The host code of binning and training on a device.
@NullMarked
package dev.cordwood.kernels.device.training;

import org.jspecify.annotations.NullMarked;
