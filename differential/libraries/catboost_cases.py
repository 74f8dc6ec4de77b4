import io
from pathlib import Path
from typing import Any

import catboost
import numpy as np
import pandas as pd
from numpy.random import Generator

from differential.case import Case, Library, with_offsets
from differential.columns import Role
from differential.samples import Abilities, Floats, Sample, chance, pick

LOSSES = [
    ("RMSE", "regression", 1, "RawFormulaVal"),
    ("MultiRMSE", "two targets", 2, "RawFormulaVal"),
    ("Poisson", "positive", 1, "Exponent"),
    ("Logloss", "binary", 1, "Probability"),
    ("MultiClass", "multiclass", 3, "Probability"),
    ("MultiClassOneVsAll", "multiclass", 3, "Probability"),
]


def train(sample: Sample, random: Generator, folder: Path) -> Case:
    loss, task, outputs, prediction_type = pick(random, LOSSES)
    settings: dict[str, Any] = {
        "loss_function": loss,
        "grow_policy": pick(random, ["SymmetricTree", "SymmetricTree", "Depthwise", "Lossguide"]),
        "depth": pick(random, [3, 4, 5]),
        "nan_mode": pick(random, ["Min", "Max"]),
        "one_hot_max_size": pick(random, [1, 2, 4, 10]),
        # Small models get no feature combinations unless they ask.
        "max_ctr_complexity": pick(random, [1, 2, 4, 4]),
    }
    if any(kind.name == "twin spellings" for kind in sample.kinds.values()):
        # One-hot splits list only the labels that they test, so nothing would tell an unlisted
        # "7.0" from the integer 7 written as a float. Counters list every label.
        settings["one_hot_max_size"] = 1
    if chance(random, 0.3):
        borders = "" if task in {"binary", "multiclass"} else ":TargetBorderCount=3"
        counter = pick(random, ["Borders", "Buckets", "BinarizedTargetMeanValue"]) + borders
        settings |= {"simple_ctr": [counter, "Counter"], "combinations_ctr": [counter]}
    target = sample.target(task)
    has_unseen_classes = task == "multiclass" and chance(random, 0.6)
    if has_unseen_classes:
        target = random.permutation(6)[sample.classes(outputs)]
        settings |= pick(random, [{"classes_count": 6}, {"class_names": [3, 0, 5, 1, 4, 2]}])
    # CatBoost cannot both train and score with baselines when there are unseen classes or several
    # targets.
    has_offsets = not has_unseen_classes and task != "two targets" and chance(random, 0.3)
    starts, offsets = (
        random.normal(size=(len(table), outputs)) if has_offsets else None
        for table in (sample.training, sample.scored)
    )
    categorical = sample.columns(Role.LABEL, Role.CODE)

    def pool(table: pd.DataFrame, baseline: Floats | None, label: object = None) -> catboost.Pool:
        return catboost.Pool(table, label, cat_features=categorical, baseline=baseline)

    usual = {"iterations": 12, "learning_rate": 0.3, "border_count": 32, "thread_count": 1}
    model = catboost.CatBoost(settings | usual | {"allow_writing_files": False})
    training = pool(sample.training, starts, target)
    model.fit(training, log_cout=io.StringIO(), log_cerr=io.StringIO())
    sample.move_onto(model.get_borders(), random)
    rows = pool(sample.scored, offsets)
    saved = save_and_reload(model, folder / "model")
    predictions = model.predict(rows, prediction_type, thread_count=1)
    answers = {
        "prediction": predictions[:, 1] if task == "binary" else predictions,
        "margin": margins(model, rows),
    }
    shap = exact_shap(saved, pool(sample.scored, None))
    if shap is not None:
        answers["shap"] = shap if offsets is None else with_offsets(shap, offsets)
    models = list(saved)[:: pick(random, [1, -1])]
    if task == "two targets" and categorical:
        # Where a feature has a table of counts for each target, the JSON file holds only one.
        models = [folder / "model.cbm"]
    return Case(str(settings), models, answers, offsets=offsets)


def margins(model: catboost.CatBoost, rows: catboost.Pool) -> Floats:
    return np.asarray(model.predict(rows, "RawFormulaVal", thread_count=1))


def save_and_reload(model: catboost.CatBoost, stem: Path) -> dict[Path, catboost.CatBoost]:
    """The `.cbm` file and then the JSON file, each with the model that CatBoost reads from it."""
    # CatBoost cannot write an infinite border as JSON.
    finite = all(np.isfinite(borders).all() for borders in model.get_borders().values())
    saved = {}
    for ending in ["cbm", "json"] if finite else ["cbm"]:
        file = stem.with_suffix(f".{ending}")
        model.save_model(str(file), format=ending)
        saved[file] = catboost.CatBoost().load_model(str(file), format=ending)
    return saved


def exact_shap(saved: dict[Path, catboost.CatBoost], rows: catboost.Pool) -> Floats | None:
    """CatBoost's SHAP values, or None where it has no way to give the right ones.

    Where a tree is not symmetric, CatBoost 1.2 may store a leaf in its parent's node, and its SHAP
    code then overlooks the parent's split. A model that it reads from JSON has no such nodes, but
    it misreads some counters from there.
    """
    model, *from_json = saved.values()
    if model.get_params().get("grow_policy", "SymmetricTree") != "SymmetricTree":
        if not from_json or not np.allclose(margins(from_json[0], rows), margins(model, rows)):
            return None
        [model] = from_json
    return np.asarray(model.get_feature_importance(rows, "ShapValues", thread_count=1))


CATBOOST = Library(
    "catboost",
    Abilities(refused_kinds=frozenset({"float labels", "float32 labels"}), missing_labels=False),
    train,
)
