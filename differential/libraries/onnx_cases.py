from collections import defaultdict
from collections.abc import Callable
from pathlib import Path
from typing import Any

import lightgbm
import numpy as np
import onnx
import onnxmltools
import onnxruntime
import skl2onnx
import xgboost
from numpy.random import Generator
from numpy.typing import NDArray
from onnx.reference import ReferenceEvaluator
from onnxmltools.convert.common.data_types import FloatTensorType
from sklearn import ensemble

from differential.case import Case, Library
from differential.columns import KINDS, Role
from differential.samples import Abilities, Sample, chance, pick

type Export = Callable[[Sample, str, Generator], tuple[str, onnx.ModelProto]]


def train(sample: Sample, random: Generator, folder: Path) -> Case:
    exports: list[Export] = [from_sklearn, from_lightgbm, from_lightgbm, from_xgboost]
    task = pick(random, ["regression", "binary", "binary", "multiclass"])
    settings, model = pick(random, exports)(sample, task, random)
    onnx.save(model, folder / "model.onnx")

    [trees] = [node for node in model.graph.node if node.op_type.startswith("TreeEnsemble")]
    attributes = {each.name: onnx.helper.get_attribute_value(each) for each in trees.attribute}
    sample.move_onto(thresholds(attributes), random)
    # ONNX Runtime up to 1.24 wrongly skips LOGISTIC when no leaf is negative.
    runtime_errs = (
        attributes.get("post_transform") == b"LOGISTIC" and min(attributes["class_weights"]) >= 0
    )
    inputs = {model.graph.input[0].name: sample.scored.to_numpy(np.float32)}
    if runtime_errs:
        results = ReferenceEvaluator(model).run(None, inputs)
    else:
        options = onnxruntime.SessionOptions()
        options.intra_op_num_threads = 1
        # It warns of the shapes that onnxmltools declares.
        options.log_severity_level = 3
        results = onnxruntime.InferenceSession(model.SerializeToString(), options).run(None, inputs)
    answers = {"prediction": results[-1]}
    return Case(f"{task}, {settings}", [folder / "model.onnx"], answers, has_names=False)


def from_sklearn(sample: Sample, task: str, random: Generator) -> tuple[str, onnx.ModelProto]:
    family = pick(random, ["RandomForest", "ExtraTrees", "GradientBoosting"])
    estimator = getattr(ensemble, family + ("Regressor" if task == "regression" else "Classifier"))
    # skl2onnx exports no rule for missing values, and scikit-learn refuses infinities.
    table = np.nan_to_num(training_matrix(sample)).clip(-1e30, 1e30)
    model = estimator(n_estimators=5, max_depth=pick(random, [1, 4, 12]), random_state=1)
    model.fit(table, sample.target(task))
    options = {} if task == "regression" else {"zipmap": False}
    return family, skl2onnx.to_onnx(model, table[:1], options=options)


def from_lightgbm(sample: Sample, task: str, random: Generator) -> tuple[str, onnx.ModelProto]:
    settings = {"n_estimators": 5, "num_leaves": pick(random, [4, 31, 100])}
    target = sample.target(task)
    if task == "binary" and chance(random, 0.5):
        # One round on a common class leaves no leaf negative.
        settings["n_estimators"] = 1
        target = np.minimum(sample.classes(4), 1)
    estimator = lightgbm.LGBMRegressor if task == "regression" else lightgbm.LGBMClassifier
    usual = {"min_child_samples": 3, "min_data_per_group": 3, "n_jobs": 1, "verbose": -1}
    codes = [index for index, kind in enumerate(sample.kinds.values()) if kind.role == Role.CODE]
    model = estimator(**settings, **usual)
    model.fit(training_matrix(sample), target, categorical_feature=codes)
    exported = onnxmltools.convert_lightgbm(model, initial_types=input_of(sample), zipmap=False)
    return f"LightGBM {settings}", exported


def from_xgboost(sample: Sample, task: str, random: Generator) -> tuple[str, onnx.ModelProto]:
    # The exporter's own time grows exponentially with the depth of categorical splits.
    settings = {"n_estimators": 4, "max_depth": pick(random, [2, 3])}
    estimator = xgboost.XGBRegressor if task == "regression" else xgboost.XGBClassifier
    types = ["c" if kind.role == Role.CODE else "q" for kind in sample.kinds.values()]
    model = estimator(**settings, feature_types=types, enable_categorical=True, n_jobs=1)
    model.fit(training_matrix(sample).clip(-1e30, 1e30), sample.target(task))
    return f"XGBoost {settings}", onnxmltools.convert_xgboost(model, initial_types=input_of(sample))


def training_matrix(sample: Sample) -> NDArray[np.float32]:
    return np.asarray(sample.training, dtype=np.float32)


def input_of(sample: Sample) -> list[tuple[str, FloatTensorType]]:
    return [("rows", FloatTensorType([None, len(sample.kinds)]))]


def thresholds(attributes: dict[str, Any]) -> dict[int, list[float]]:
    found = defaultdict(list)
    for node, mode in enumerate(attributes["nodes_modes"]):
        if mode != b"LEAF":
            found[attributes["nodes_featureids"][node]].append(attributes["nodes_values"][node])
    return found


ONNX = Library(
    "onnx",
    Abilities(
        # The graph takes one matrix of numbers, by position.
        refused_kinds=frozenset(kind.name for kind in KINDS if kind.role == Role.LABEL),
        # Among columns without names, pandas' index and "f0" would say where a column belongs.
        refused_in_names="0",
    ),
    train,
)
