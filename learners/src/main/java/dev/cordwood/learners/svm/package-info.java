/// A support vector machine on random Fourier features. Start at
/// [dev.cordwood.learners.svm.FourierSvmTrainer].
@NullMarked
package dev.cordwood.learners.svm;

import org.jspecify.annotations.NullMarked;
