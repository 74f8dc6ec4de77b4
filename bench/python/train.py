"""Trains the benchmark models whose libraries cannot train on the JVM. bin/bench runs this."""

import argparse
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float32]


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
    # ONNX Runtime's JVM binding is older than the converter's default operator sets.
    operators = {"": 17, "ai.onnx.ml": 3}
    converted = to_onnx(model, rows[:1], target_opset=operators, options={"zipmap": False})
    file.write_bytes(converted.SerializeToString())


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("library", choices=["catboost", "scikit_learn"])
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
    if given.library == "catboost":
        train_catboost(rows, labels, given.model, text_features=given.text_features, **shape)
    else:
        train_forest(rows, labels, given.model, **shape)


if __name__ == "__main__":
    main()
