import json
from collections import defaultdict
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import xgboost
from numpy.random import Generator

from differential.case import Case, Library
from differential.columns import Role
from differential.samples import Abilities, Floats, Sample, chance, pick

OBJECTIVES = [
    ("reg:squarederror", "regression", 1),
    ("reg:squarederror", "two targets", 2),
    ("reg:absoluteerror", "regression", 1),
    ("count:poisson", "positive", 1),
    ("reg:tweedie", "positive", 1),
    ("binary:logistic", "binary", 1),
    ("multi:softprob", "multiclass", 3),
]


def train(sample: Sample, random: Generator, folder: Path) -> Case:
    objective, task, outputs = pick(random, OBJECTIVES)
    settings: dict[str, Any] = {
        "objective": objective,
        "max_depth": pick(random, [2, 4, 7]),
        "max_cat_to_onehot": pick(random, [1, 4, 100]),
        "num_parallel_tree": pick(random, [1, 1, 2]),
        "tree_method": pick(random, ["hist", "approx"]),
    }
    if task == "multiclass":
        settings["num_class"] = outputs
    missing = pick(random, [None, None, None, -999.0, -1.0, 0.0])
    if missing is not None:
        for table in (sample.training, sample.scored):
            for name in table.select_dtypes("floating"):
                table.loc[random.random(len(table)) < 0.15, name] = missing

    def matrix(table: pd.DataFrame, offsets: Floats | None) -> xgboost.DMatrix:
        return xgboost.DMatrix(
            table,
            base_margin=offsets,
            missing=np.nan if missing is None else missing,
            feature_types=["q" if k.role == Role.NUMBER else "c" for k in sample.kinds.values()],
            enable_categorical=True,
        )

    has_offsets = chance(random, 0.3)
    starts, offsets = (
        random.normal(size=(len(table), outputs)) if has_offsets else None
        for table in (sample.training, sample.scored)
    )
    training = matrix(sample.training, starts)
    training.set_label(sample.target(task))
    booster = xgboost.train(settings | {"nthread": 1}, training, num_boost_round=8)
    models = [folder / f"model.{ending}" for ending in random.permutation(["json", "ubj"])]
    for model in models:
        booster.save_model(model)

    sample.move_onto(thresholds(folder / "model.json"), random)
    rows = matrix(sample.scored, offsets)
    answers = {
        "prediction": booster.predict(rows),
        "margin": booster.predict(rows, output_margin=True),
        "shap": booster.predict(rows, pred_contribs=True),
        "shap_interactions": booster.predict(rows, pred_interactions=True),
    }
    return Case(str(settings), models, answers, missing=missing, offsets=offsets)


def thresholds(model: Path) -> dict[int, list[float]]:
    found = defaultdict(list)
    for tree in json.loads(model.read_bytes())["learner"]["gradient_booster"]["model"]["trees"]:
        for node, left in enumerate(tree["left_children"]):
            if left >= 0 and tree["split_type"][node] == 0:
                found[tree["split_indices"][node]].append(tree["split_conditions"][node])
    return found


XGBOOST = Library(
    "xgboost",
    Abilities(
        refused_kinds=frozenset({"infinities", "truth labels", "float labels", "float32 labels"}),
        unseen_labels=False,
    ),
    train,
)
