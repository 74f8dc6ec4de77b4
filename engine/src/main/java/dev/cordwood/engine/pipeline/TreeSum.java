package dev.cordwood.engine.pipeline;

import dev.cordwood.engine.expression.Expression;
import java.util.Map;

/// One margin of the folded forest: a constant plus weighted terms. A term is the margin of an
/// ensemble, or any function of a single tree's leaf.
record TreeSum(Map<Expression, Double> weights, double constant) {}
