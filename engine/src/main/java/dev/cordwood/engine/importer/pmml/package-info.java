/// PMML tree models, their ensembles and chains, and the fields around them.
///
/// The document is read once, from front to back. Fields become expressions on the user's columns
/// when a model first uses them, and each tree becomes binary splits as soon as it ends. Where the
/// standard leaves room, the answers are those of JPMML's evaluator.
@NullMarked
package dev.cordwood.engine.importer.pmml;

import org.jspecify.annotations.NullMarked;
