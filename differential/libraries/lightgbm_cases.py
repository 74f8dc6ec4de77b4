from collections import defaultdict
from collections.abc import Callable
from pathlib import Path
from typing import Any

import lightgbm
import numpy as np
from numpy.random import Generator

from differential.case import Case, Library, with_offsets
from differential.columns import Role
from differential.samples import Abilities, Floats, Sample, chance, pick


def softmax(margins: Floats) -> Floats:
    powers = np.exp(margins)
    return np.divide(powers, powers.sum(axis=1, keepdims=True))


# LightGBM's `predict` takes no `init_score`. Its users add that and apply the link themselves.
OBJECTIVES: list[tuple[str, str, int, Callable[[Floats], Floats]]] = [
    ("regression", "regression", 1, lambda margins: margins),
    ("quantile", "regression", 1, lambda margins: margins),
    ("poisson", "positive", 1, np.exp),
    ("binary", "binary", 1, lambda margins: 1 / (1 + np.exp(-margins))),
    ("multiclass", "multiclass", 3, softmax),
]


def train(sample: Sample, random: Generator, folder: Path) -> Case:
    objective, task, outputs, link = pick(random, OBJECTIVES)
    settings: dict[str, Any] = {
        "objective": objective,
        "num_class": outputs,
        "boosting": pick(random, ["gbdt", "gbdt", "dart"]),
        "num_leaves": pick(random, [4, 15, 40]),
        "max_cat_to_onehot": pick(random, [1, 4]),
        "zero_as_missing": chance(random, 0.15),
        "use_missing": chance(random, 0.9),
    }
    has_offsets = chance(random, 0.3)
    starts, offsets = (
        random.normal(size=(len(table), outputs)) if has_offsets else None
        for table in (sample.training, sample.scored)
    )
    kinds = list(sample.kinds.values())
    training = lightgbm.Dataset(
        sample.training,
        sample.target(task),
        init_score=None if starts is None else starts.squeeze(),
        categorical_feature=[
            index
            for index, kind in enumerate(kinds)
            if kind.role != Role.NUMBER and not kind.ordered
        ],
    )
    usual = {"learning_rate": 0.3, "min_data_in_leaf": 5, "min_data_per_group": 5, "cat_smooth": 1}
    booster = lightgbm.train(settings | usual | {"num_threads": 1, "verbose": -1}, training, 8)
    booster.save_model(folder / "model.txt")

    sample.move_onto(thresholds(booster), random)
    margins = booster.predict(sample.scored, raw_score=True)
    shap = booster.predict(sample.scored, pred_contrib=True)
    answers = {"prediction": booster.predict(sample.scored), "margin": margins, "shap": shap}
    if offsets is not None:
        margins = margins.reshape(offsets.shape) + offsets
        shap = with_offsets(shap, offsets)
        answers = {"prediction": link(margins), "margin": margins, "shap": shap}
    return Case(
        str(settings),
        [folder / "model.txt"],
        answers,
        labelled=sample.columns(Role.LABEL) if owners_may_be_unclear(sample) else None,
        offsets=offsets,
    )


def owners_may_be_unclear(sample: Sample) -> bool:
    """Whether neither the file nor the cells need show which columns own the label lists.

    The file shows it when its categorical features are exactly those columns, and the cells show
    it when every label is a word.
    """
    if not any(kind.ordered or kind.role == Role.CODE for kind in sample.kinds.values()):
        return False
    return any(
        sample.training[name].cat.categories.dtype != "str"
        or sample.kinds[name].name in {"numbers as text", "twin spellings", "truth as text"}
        for name in sample.columns(Role.LABEL)
    )


def thresholds(booster: lightgbm.Booster) -> dict[int, list[float]]:
    found = defaultdict(list)
    nodes = [tree["tree_structure"] for tree in booster.dump_model()["tree_info"]]
    for node in nodes:
        if "threshold" in node:
            nodes += [node["left_child"], node["right_child"]]
            if node["decision_type"] == "<=":
                found[node["split_feature"]].append(node["threshold"])
    return found


LIGHTGBM = Library("lightgbm", Abilities(refused_in_names=",:"), train)
