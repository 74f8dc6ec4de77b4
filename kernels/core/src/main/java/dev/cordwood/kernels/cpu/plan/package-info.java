/// Chooses among the kernels. [dev.cordwood.kernels.cpu.plan.CpuPlan] is the way in.
@NullMarked
package dev.cordwood.kernels.cpu.plan;

import org.jspecify.annotations.NullMarked;
