/// Where tables meet models. Start at [dev.cordwood.data.TableScorer] to score a table, and at
/// [dev.cordwood.data.TrainingTable] to train on one.
@NullMarked
package dev.cordwood.data;

import org.jspecify.annotations.NullMarked;
