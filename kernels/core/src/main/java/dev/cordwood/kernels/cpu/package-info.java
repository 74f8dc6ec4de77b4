/// The CPU back end, and here the vector width that all of it shares.
///
/// `plan` is the way in. It has `rank` turn a forest's splits into comparisons of bytes, and gives
/// each tree a kernel from `block`, for many rows at once, and from `row`, for one. `walk` serves
/// both without ranks, and `shap` explains. `program` has the types that these are written against.
///
/// A class named `...Kernel` says what a kernel accepts, what it costs and how it compiles, and
/// opens with its idea. It loads in any JVM, so its vector code is in another class, which is
/// loaded only if [dev.cordwood.kernels.cpu.VectorSupport] allows.
@NullMarked
package dev.cordwood.kernels.cpu;

import org.jspecify.annotations.NullMarked;
