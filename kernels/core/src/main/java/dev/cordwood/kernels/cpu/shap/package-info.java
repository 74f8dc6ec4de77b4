/// TreeSHAP.
@NullMarked
package dev.cordwood.kernels.cpu.shap;

import org.jspecify.annotations.NullMarked;
