package dev.cordwood.learners.svm;

/// How the search for a [FourierSvm] ended. With more than two classes, it tells of the worst.
///
/// @param converged whether all rows meet the KKT conditions within the tolerance
/// @param sweeps the number of sweeps that were made
/// @param violation how far the worst pair of rows is from the conditions, in units of the margin
public record SvmConvergence(boolean converged, int sweeps, double violation) {}
