package dev.cordwood.engine;

import dev.cordwood.engine.model.DecisionRule;
import dev.cordwood.engine.model.Features;
import dev.cordwood.engine.model.Link;
import dev.cordwood.engine.model.Metadata;
import dev.cordwood.engine.model.Objective;
import dev.cordwood.kernels.layout.Arithmetic;
import dev.cordwood.kernels.layout.CategoryRule;
import dev.cordwood.kernels.layout.Precision;
import java.util.Collections;
import java.util.Map;

/// Small models written out in full, so that a test can change one thing in them.
final class TestModels {
  /// Tree 0: `a < 1.5` (missing left) gives 1, else 2. Tree 1: `b` in {1, 3} (or missing) gives 20,
  /// else 10. Nodes 1 and 2 of tree 1 are deleted.
  static final String XGBOOST =
      """
      {"learner":{"attributes":{},"feature_names":["a","b"],
      "gradient_booster":{"model":{
      "cats":{"enc":[{"offsets":[],"values":[]},{"offsets":[0,1,3,4,5],"values":[120,-61,-87,121,122]}]},
      "gbtree_model_param":{"num_parallel_tree":"1","num_trees":"2"},"tree_info":[0,0],"trees":[
      {"id":0,"left_children":[1,-1,-1],"right_children":[2,-1,-1],"split_indices":[0,0,0],
      "split_conditions":[1.5,1.0,2.0],"default_left":[1,0,0],"sum_hessian":[4.0,1.0,3.0],
      "tree_param":{"num_nodes":"3","size_leaf_vector":"1"}},
      {"id":1,"left_children":[3,-1,7,-1,-1],"right_children":[4,-1,9,-1,-1],
      "split_indices":[1,2147483647,2147483647,0,0],"split_type":[1,0,0,0,0],
      "split_conditions":[NaN,0.0,0.0,10.0,20.0],"default_left":[false,true,true,false,false],
      "categories":[1,3],"categories_nodes":[0],"categories_segments":[0],"categories_sizes":[2],
      "tree_param":{"num_deleted":"2","num_nodes":"5","size_leaf_vector":"1"}}]},"name":"gbtree"},
      "learner_model_param":{"base_score":"5E-1","num_class":"0","num_feature":"2"},
      "objective":{"name":"reg:squarederror"}},"version":[3,1,0]}
      """;

  /// Tree 0: `a <= 1.5` (missing left) gives 1, else 2. Tree 1: `b` in {1, 33} gives 10, else 20.
  static final String LIGHTGBM =
      """
      tree
      version=v4
      num_class=1
      num_tree_per_iteration=1
      max_feature_idx=2
      objective=regression
      feature_names=a b c
      feature_infos=[0.5:3] -1:0:1 [0.25:9]
      tree_sizes=1 1

      Tree=0
      num_leaves=2
      num_cat=0
      split_feature=0
      threshold=1.5
      decision_type=10
      left_child=-1
      right_child=-2
      leaf_value=1 2

      Tree=1
      num_leaves=2
      num_cat=1
      split_feature=1
      threshold=0
      decision_type=11
      left_child=-1
      right_child=-2
      leaf_value=10 20
      cat_boundaries=0 2
      cat_threshold=2 2

      end of trees

      parameters:
      [boosting: gbdt]
      end of parameters

      pandas_categorical:[["x", "y"]]
      """;

  private TestModels() {}

  static Metadata metadata(int features, int outputs) {
    return new Metadata(
        "test",
        Features.numbered(features, false),
        new Objective("none", DecisionRule.REGRESSION, Link.IDENTITY),
        new Arithmetic(Precision.FLOAT32, Precision.FLOAT32, CategoryRule.EXACT),
        Collections.nCopies(outputs, 0.0),
        0,
        Map.of());
  }
}
