"""What a Python user would write in place of `cordwood train`. bin/bench jobs times it."""

import sys

import lightgbm
import pandas as pd


def main(data: str, model: str) -> None:
    table = pd.read_csv(data) if data.endswith(".csv") else pd.read_parquet(data)
    target = table.pop("y")
    settings = {"objective": "binary", "num_leaves": 63, "num_threads": 2, "verbose": -1}
    lightgbm.train(settings, lightgbm.Dataset(table, target), 100).save_model(model)


if __name__ == "__main__":
    main(*sys.argv[1:])
