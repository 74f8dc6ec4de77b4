"""Trains the benchmark models whose libraries cannot train on the JVM. bin/bench runs this."""

import argparse
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float32]

# ONNX Runtime's JVM binding is older than the converter's default operator sets.
OPERATOR_SETS = {"": 17, "ai.onnx.ml": 3}


def train_catboost(
    rows: Floats, labels: Floats, file: Path, *, trees: int, depth: int, text_features: int
) -> None:
    """The last `text_features` columns hold codes, spelled out as `Workload.label` does."""
    import catboost
    import pandas as pd

    names = [f"f{column}" for column in range(rows.shape[1])]
    table = pd.DataFrame(rows, columns=names)
    text = names[len(names) - text_features :]
    for name in text:
        table[name] = [f"label-{int(code)}" for code in table[name]]
    model = catboost.CatBoostClassifier(
        iterations=trees, depth=depth, random_seed=1, verbose=False, allow_writing_files=False
    )
    model.fit(table, labels, cat_features=text).save_model(str(file))


def train_forest(rows: Floats, labels: Floats, file: Path, *, trees: int, depth: int) -> None:
    """A depth of 0 grows the trees in full."""
    from skl2onnx import to_onnx
    from sklearn.ensemble import RandomForestClassifier

    model = RandomForestClassifier(trees, max_depth=depth or None, random_state=1, n_jobs=-1)
    model.fit(rows, labels.astype(np.int64))
    converted = to_onnx(model, rows[:1], target_opset=OPERATOR_SETS, options={"zipmap": False})
    file.write_bytes(converted.SerializeToString())


def train_pipeline(
    rows: Floats, labels: Floats, file: Path, *, trees: int, depth: int, text_features: int
) -> None:
    """An imputer, a scaler and a one-hot encoder before XGBoost, with `OnnxPipeline`'s names."""
    import pandas as pd
    import skl2onnx
    from onnxmltools.convert.xgboost.operator_converters.XGBoost import convert_xgboost
    from skl2onnx.common.data_types import FloatTensorType, StringTensorType
    from skl2onnx.common.shape_calculator import calculate_linear_classifier_output_shapes
    from sklearn.compose import make_column_transformer
    from sklearn.impute import SimpleImputer
    from sklearn.pipeline import make_pipeline
    from sklearn.preprocessing import OneHotEncoder, StandardScaler
    from xgboost import XGBClassifier

    numbers = [f"number{i}" for i in range(rows.shape[1] - text_features)]
    text = [f"label{i}" for i in range(text_features)]
    table = pd.DataFrame(rows, columns=numbers + text)
    for name in text:
        table[name] = [f"label-{int(code)}" for code in table[name]]
    steps = make_column_transformer(
        (make_pipeline(SimpleImputer(), StandardScaler()), numbers),
        (OneHotEncoder(handle_unknown="ignore", sparse_output=False), text),
    )
    booster = XGBClassifier(n_estimators=trees, max_depth=depth, learning_rate=0.1)
    pipeline = make_pipeline(steps, booster).fit(table, labels.astype(np.int64))

    skl2onnx.update_registered_converter(
        XGBClassifier,
        "XGBClassifier",
        calculate_linear_classifier_output_shapes,
        convert_xgboost,
        options={"nocl": [True, False], "zipmap": [True, False]},
    )
    inputs = [(name, FloatTensorType([None, 1])) for name in numbers]
    inputs += [(name, StringTensorType([None, 1])) for name in text]
    converted = skl2onnx.convert_sklearn(
        pipeline, initial_types=inputs, target_opset=OPERATOR_SETS, options={"zipmap": False}
    )
    file.write_bytes(converted.SerializeToString())


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("kind", choices=["catboost", "scikit_learn", "pipeline"])
    parser.add_argument("rows", type=Path, help="row-major little-endian floats")
    parser.add_argument("labels", type=Path, help="one such float for each row, 0 or 1")
    parser.add_argument("model", type=Path)
    parser.add_argument("--trees", type=int, required=True)
    parser.add_argument("--depth", type=int, required=True)
    parser.add_argument("--text-features", type=int, default=0)
    given = parser.parse_args()

    labels = np.fromfile(given.labels, dtype="<f4")
    rows = np.fromfile(given.rows, dtype="<f4").reshape(len(labels), -1)
    shape = {"trees": given.trees, "depth": given.depth}
    if given.kind == "catboost":
        train_catboost(rows, labels, given.model, text_features=given.text_features, **shape)
    elif given.kind == "pipeline":
        train_pipeline(rows, labels, given.model, text_features=given.text_features, **shape)
    else:
        train_forest(rows, labels, given.model, **shape)


if __name__ == "__main__":
    main()
