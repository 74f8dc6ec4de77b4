/// The scoring protocol of MLflow and SageMaker.
@NullMarked
package dev.cordwood.server.invocations;

import org.jspecify.annotations.NullMarked;
