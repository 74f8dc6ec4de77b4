/// Turns a pipeline into a forest, by folding its steps into the trees where that is exact.
/// Importers start at [dev.cordwood.engine.pipeline.PipelineBuilder].
@NullMarked
package dev.cordwood.engine.pipeline;

import org.jspecify.annotations.NullMarked;
