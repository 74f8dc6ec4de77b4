package dev.cordwood.bench.devices;

/// A figure that holds for any device, beside the most that it should be.
public record Count(String what, double measured, double target, String unit) {}
