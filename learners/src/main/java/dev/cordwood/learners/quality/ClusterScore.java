package dev.cordwood.learners.quality;

/// How mixed one cluster is.
///
/// @param <C> what names a cluster
/// @param cluster its name
/// @param size the number of its rows
/// @param entropy the entropy of their classes, in bits
/// @param normalizedEntropy that over the largest possible: 0 for one class, and 1 for an even mix
///   of all
public record ClusterScore<C>(C cluster, long size, double entropy, double normalizedEntropy) {}
