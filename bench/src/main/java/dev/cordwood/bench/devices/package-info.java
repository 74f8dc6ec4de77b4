/// `bin/bench devices`: scoring and training through OpenCL and CUDA.
@NullMarked
package dev.cordwood.bench.devices;

import org.jspecify.annotations.NullMarked;
