/// Finds SHAP summaries and partial dependence on a sample of a table's rows.
@NullMarked
package dev.cordwood.data.explain;

import org.jspecify.annotations.NullMarked;
