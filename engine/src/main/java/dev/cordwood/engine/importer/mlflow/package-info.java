/// The description in an MLflow model folder.
@NullMarked
package dev.cordwood.engine.importer.mlflow;

import org.jspecify.annotations.NullMarked;
