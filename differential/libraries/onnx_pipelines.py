"""scikit-learn pipelines over a data frame's own columns, with ONNX Runtime's answers."""

import warnings
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
import onnx
import onnxruntime
import pandas as pd
import skl2onnx
from numpy.random import Generator
from numpy.typing import NDArray
from skl2onnx.common.data_types import FloatTensorType, Int64TensorType, StringTensorType
from sklearn import ensemble, preprocessing
from sklearn.base import BaseEstimator
from sklearn.calibration import CalibratedClassifierCV
from sklearn.compose import make_column_transformer
from sklearn.feature_selection import SelectPercentile
from sklearn.impute import SimpleImputer
from sklearn.multiclass import OneVsRestClassifier
from sklearn.multioutput import MultiOutputRegressor
from sklearn.pipeline import Pipeline, make_pipeline
from sklearn.tree import DecisionTreeClassifier

from differential.case import Case, Library
from differential.columns import Role
from differential.samples import Abilities, Sample, chance, pick

type Step = Callable[[], BaseEstimator]


def forest() -> BaseEstimator:
    return ensemble.RandomForestClassifier(4, max_depth=5, random_state=1)


def boosted() -> BaseEstimator:
    return ensemble.GradientBoostingClassifier(n_estimators=5, random_state=1)


def boosted_regressor() -> BaseEstimator:
    return ensemble.GradientBoostingRegressor(n_estimators=5, max_depth=4, random_state=1)


def calibrated(method: str) -> BaseEstimator:
    return CalibratedClassifierCV(boosted(), method=method, cv=2)


# These give the runtime's bits, so rows may lie right on a threshold.
NUMBER_STEPS: list[Step] = [
    preprocessing.StandardScaler,
    preprocessing.RobustScaler,
    preprocessing.MaxAbsScaler,
    lambda: preprocessing.MinMaxScaler(clip=True),
    lambda: preprocessing.Binarizer(threshold=0.5),
    lambda: preprocessing.KBinsDiscretizer(4, encode="ordinal", strategy="uniform"),
    lambda: preprocessing.KBinsDiscretizer(3, encode="onehot-dense", strategy="uniform"),
    preprocessing.PolynomialFeatures,
    preprocessing.Normalizer,
]

LABEL_STEPS: list[Step] = [
    lambda: preprocessing.OneHotEncoder(handle_unknown="ignore", sparse_output=False),
    lambda: preprocessing.OneHotEncoder(handle_unknown="ignore", sparse_output=False, drop="first"),
    lambda: preprocessing.OrdinalEncoder(handle_unknown="use_encoded_value", unknown_value=-1),
    lambda: preprocessing.TargetEncoder(target_type="continuous", random_state=1),
]

ESTIMATORS: list[tuple[str, Step]] = [
    ("regression", boosted_regressor),
    ("regression", lambda: ensemble.AdaBoostRegressor(n_estimators=5, random_state=1)),
    ("regression", lambda: ensemble.BaggingRegressor(n_estimators=2, random_state=1)),
    ("regression", lambda: ensemble.StackingRegressor([("a", boosted_regressor())], cv=2)),
    ("two targets", lambda: MultiOutputRegressor(boosted_regressor())),
    ("outliers", lambda: ensemble.IsolationForest(n_estimators=5, random_state=1)),
    ("classes", forest),
    ("classes", boosted),
    ("classes", lambda: ensemble.AdaBoostClassifier(n_estimators=5, random_state=1)),
    (
        "classes",
        lambda: ensemble.BaggingClassifier(DecisionTreeClassifier(max_depth=4), 3, random_state=1),
    ),
    (
        "classes",
        lambda: ensemble.VotingClassifier(
            [("a", forest()), ("b", boosted())], voting="soft", flatten_transform=False
        ),
    ),
    ("classes", lambda: ensemble.StackingClassifier([("a", forest()), ("b", boosted())], cv=2)),
    ("classes", lambda: OneVsRestClassifier(boosted())),
    ("classes", lambda: calibrated("sigmoid")),
    ("classes", lambda: calibrated("isotonic")),
]


def train(sample: Sample, random: Generator, folder: Path) -> Case:
    task, estimator = pick(random, ESTIMATORS)
    task = pick(random, ["binary", "multiclass"]) if task == "classes" else task
    table = as_inputs(sample, sample.training)
    numbers = sample.columns(Role.NUMBER)
    # The converter takes no target encoder of two targets.
    encoders = LABEL_STEPS[:-1] if task == "two targets" else LABEL_STEPS
    steps = [
        make_column_transformer(
            (make_pipeline(SimpleImputer(), pick(random, NUMBER_STEPS)()), numbers),
            *[(pick(random, encoders)(), [name]) for name in table if name not in numbers],
            sparse_threshold=0,
        )
    ]
    if task in ("binary", "multiclass") and chance(random, 0.3):
        steps.append(SelectPercentile(percentile=80))
    pipeline = make_pipeline(*steps, estimator())
    model = export(pipeline, table, sample.target("regression" if task == "outliers" else task))
    onnx.save(model, folder / "model.onnx")

    run = runner(model)
    name = pick(random, [name for name in numbers if sample.scored[name].dtype.kind == "f"])
    edges = beside_thresholds(as_inputs(sample, sample.scored), name, run)
    sample.scored[name] = edges.astype(sample.scored[name].dtype)
    results = run(as_inputs(sample, sample.scored))
    answers = {"prediction": results[-1]}
    if task in ("binary", "multiclass"):
        answers["label"] = results[0]
    return Case(" ".join(repr(pipeline).split()), [folder / "model.onnx"], answers)


def as_inputs(sample: Sample, rows: pd.DataFrame) -> pd.DataFrame:
    """Floats, integers where none is missing, and else text, which is empty where it is missing."""
    inputs = {}
    for name, kind in sample.kinds.items():
        column = rows[name]
        is_label = kind.role == Role.LABEL
        has_gaps = sample.training[name].isna().any() or sample.scored[name].isna().any()
        if kind.role == Role.NUMBER:
            inputs[name] = column.astype(np.float32)
        elif not is_label or (column.cat.categories.dtype.kind == "i" and not has_gaps):
            inputs[name] = column.astype(np.int64)
        else:
            texts = np.array([*map(str, column.cat.categories.to_numpy()), ""], object)
            inputs[name] = pd.Series(texts[column.cat.codes], dtype=object)
    return pd.DataFrame(inputs)


def export(pipeline: Pipeline, table: pd.DataFrame, target: NDArray[Any]) -> onnx.ModelProto:
    """Fits the pipeline, and converts it with an input for each column."""
    types = {"f": FloatTensorType, "i": Int64TensorType, "O": StringTensorType}
    with warnings.catch_warnings(action="ignore"):
        pipeline.fit(table, target)
        model: onnx.ModelProto = skl2onnx.convert_sklearn(
            pipeline,
            initial_types=[(name, types[table[name].dtype.kind]([None, 1])) for name in table],
            target_opset={"": 18, "ai.onnx.ml": 3},
            options={"zipmap": False} if hasattr(pipeline, "classes_") else {},
        )
    return model


def runner(model: onnx.ModelProto) -> Callable[[pd.DataFrame], list[NDArray[Any]]]:
    """Gives the graph's outputs for a table that has its inputs, in their order."""
    options = onnxruntime.SessionOptions()
    options.intra_op_num_threads = 1
    options.log_severity_level = 3
    session = onnxruntime.InferenceSession(model.SerializeToString(), options)

    def run(rows: pd.DataFrame) -> list[NDArray[Any]]:
        inputs = zip(session.get_inputs(), rows, strict=True)
        return list(
            session.run(None, {each.name: rows[[name]].to_numpy() for each, name in inputs})
        )

    return run


def beside_thresholds(
    rows: pd.DataFrame, name: str, run: Callable[[pd.DataFrame], list[NDArray[Any]]]
) -> NDArray[np.float32]:
    """A column's values, with half of them moved by bisection to just before or just after the
    place where their row's prediction first changes on the way to the next row's value."""

    def predict(values: NDArray[np.float32]) -> NDArray[Any]:
        return run(rows.assign(**{name: values}))[-1].reshape(len(rows), -1)

    values = rows[name].to_numpy(np.float32)
    near, far, first = values, np.roll(values, 1), predict(values)
    for _ in range(40):
        middle = near / 2 + far / 2
        same = np.isclose(predict(middle), first, rtol=1e-4, atol=1e-4).all(axis=1)
        near, far = np.where(same, middle, near), np.where(same, far, middle)
    return np.choose(np.arange(len(rows)) % 4, [near, far, values, values])


# scikit-learn refuses infinities.
ONNX_PIPELINES = Library("onnx-pipeline", Abilities(frozenset({"infinities"})), train)
