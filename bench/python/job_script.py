"""What a Python user would write in place of `cordwood score`. bin/bench jobs times it."""

import sys

import pandas as pd


def main(model: str, data: str, results: str) -> None:
    table = pd.read_csv(data) if data.endswith(".csv") else pd.read_parquet(data)
    if model.endswith(".cbm"):
        import catboost

        predictions = catboost.CatBoostClassifier().load_model(model).predict_proba(table)[:, 1]
    else:
        import xgboost

        predictions = xgboost.Booster(model_file=model).inplace_predict(table)
    pd.DataFrame({"prediction": predictions}).to_parquet(results)


if __name__ == "__main__":
    main(*sys.argv[1:])
