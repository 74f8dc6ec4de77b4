/// The CPU back end. [dev.cordwood.kernels.cpu.CpuPlan] is the way in.
@NullMarked
package dev.cordwood.kernels.cpu;

import org.jspecify.annotations.NullMarked;
