/// The direct walk: descents that compare the rows' own values, so that nothing is ranked. It takes
/// all of a forest's trees or none. [dev.cordwood.kernels.cpu.walk.DirectKernel] has the idea.
@NullMarked
package dev.cordwood.kernels.cpu.walk;

import org.jspecify.annotations.NullMarked;
