"""Makes the inputs of bin/bench jobs, and compares its results."""

import argparse
import sys
from collections.abc import Callable
from pathlib import Path

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq
from numpy.typing import NDArray

MILLION = 1_000_000
TOLERANCE = 1e-5

# The text columns of the Adult census data have this many labels.
LABEL_COUNTS = [9, 16, 7, 15, 6, 5, 2, 42]


def numbers(rows: int, seed: int) -> pd.DataFrame:
    """Thirty float32 columns of five distributions, with one value in fifty missing."""
    random = np.random.default_rng(seed)
    draws: list[Callable[[], NDArray[np.floating] | NDArray[np.integer]]] = [
        lambda: random.normal(size=rows),
        lambda: random.uniform(size=rows),
        lambda: random.lognormal(size=rows),
        lambda: random.poisson(4, size=rows),
        lambda: random.normal(scale=10, size=rows),
    ]
    columns = {}
    for index in range(30):
        values = draws[index % len(draws)]().astype(np.float32)
        values[random.integers(0, rows, rows // 50)] = np.nan
        columns[f"f{index}"] = values
    return pd.DataFrame(columns)


def census(rows: int, seed: int) -> pd.DataFrame:
    """Six whole numbers and eight text columns, whose first labels are the commonest."""
    random = np.random.default_rng(seed)
    columns: dict[str, object] = {f"n{i}": random.poisson(4**i + 9, rows) for i in range(6)}
    for index, count in enumerate(LABEL_COUNTS):
        weights = 1 / np.arange(1, count + 1)
        labels = [f"label-{index}-{code}" for code in range(count)]
        columns[f"c{index}"] = random.choice(labels, rows, p=weights / weights.sum())
    return pd.DataFrame(columns)


def classes(table: pd.DataFrame) -> NDArray[np.bool_]:
    """A noisy class that depends on every column, and on pairs of them."""
    random = np.random.default_rng(0)
    signals = []
    for name in table:
        column = table[name]
        if pd.api.types.is_numeric_dtype(column):
            signals.append(np.tanh(((column - column.mean()) / column.std()).fillna(0).to_numpy()))
        else:
            codes, labels = pd.factorize(column)
            signals.append(random.normal(size=len(labels))[codes])
    score = random.normal(size=len(table))
    for signal in signals:
        score += signal * (random.normal() + 0.6 * signals[random.integers(len(signals))])
    above: NDArray[np.bool_] = score > np.median(score)
    return above


def labelled() -> pd.DataFrame:
    """A table to train on, whose target is y."""
    table = numbers(200_000, seed=1)
    return table.assign(y=classes(table).astype(np.int64))


def train_xgboost(file: Path) -> None:
    import xgboost

    table = numbers(60_000, seed=1)
    settings = {"max_depth": 6, "eta": 0.05, "objective": "binary:logistic"}
    xgboost.train(settings, xgboost.DMatrix(table, classes(table)), 500).save_model(file)


def train_catboost(file: Path) -> None:
    import catboost

    table = census(48_000, seed=1)
    model = catboost.CatBoostClassifier(iterations=300, verbose=False, allow_writing_files=False)
    text = [name for name in table if name.startswith("c")]
    model.fit(table, classes(table), cat_features=text).save_model(str(file))


def write_millions(file: Path, millions: int) -> None:
    schema = pa.Schema.from_pandas(numbers(1, seed=2))
    with pq.ParquetWriter(file, schema) as writer:
        for part in range(millions):
            writer.write_table(pa.Table.from_pandas(numbers(MILLION, seed=2 + part), schema))


MAKERS: dict[str, Callable[[Path], object]] = {
    "job-xgboost.json": train_xgboost,
    "job-catboost.cbm": train_catboost,
    "job-100.csv": lambda file: numbers(100, seed=2).to_csv(file, index=False),
    "job-10k.floats": lambda file: numbers(10_000, seed=2).to_numpy("<f4").tofile(file),
    "job-1m.parquet": lambda file: write_millions(file, 1),
    "job-10m.parquet": lambda file: write_millions(file, 10),
    "job-census.parquet": lambda file: census(MILLION, seed=2).to_parquet(file),
    "job-train.csv": lambda file: labelled().to_csv(file, index=False),
    "job-train.parquet": lambda file: labelled().to_parquet(file),
}


def answers(file: Path) -> NDArray[np.float64]:
    if file.suffix == ".floats":
        return np.fromfile(file, "<f4").astype(np.float64)
    # Arrow can abort a process that ends just after its threads have read a file.
    return np.asarray(pq.ParquetFile(file).read(use_threads=False)["prediction"], np.float64)


def compare(file: Path, reference: Path) -> None:
    found, expected = answers(file), answers(reference)
    if found.shape != expected.shape or not np.allclose(found, expected, rtol=0, atol=TOLERANCE):
        sys.exit(f"the answers in {file} differ from those in {reference}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    commands = parser.add_subparsers(dest="command", required=True)
    making = commands.add_parser("make")
    making.add_argument("name", choices=MAKERS)
    making.add_argument("file", type=Path)
    comparing = commands.add_parser("compare")
    comparing.add_argument("reference", type=Path)
    comparing.add_argument("files", type=Path, nargs="+")
    given = parser.parse_args()

    if given.command == "make":
        MAKERS[given.name](given.file)
    else:
        for file in given.files:
            compare(file, given.reference)


if __name__ == "__main__":
    main()
