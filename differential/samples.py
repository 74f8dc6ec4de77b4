"""Draws the tables that models are trained on and score."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.random import Generator
from numpy.typing import NDArray

from differential.columns import KINDS, NAMES, Kind, Role

type Floats = NDArray[np.float64]

TRAINING_ROWS = 600
SCORED_ROWS = 80


def pick[T](random: Generator, choices: Sequence[T]) -> T:
    return choices[int(random.integers(len(choices)))]


def chance(random: Generator, probability: float) -> bool:
    return random.random() < probability


@dataclass(frozen=True)
class Abilities:
    """What a library itself accepts. Nothing is left out on Cordwood's account."""

    refused_kinds: frozenset[str] = frozenset()
    refused_in_names: str = ""
    missing_labels: bool = True
    unseen_labels: bool = True

    def kinds(self) -> list[Kind]:
        return [kind for kind in KINDS if kind.name not in self.refused_kinds]

    def names(self) -> list[str]:
        return [name for name in NAMES if not set(name) & set(self.refused_in_names)]


@dataclass(frozen=True)
class Sample:
    kinds: dict[str, Kind]
    training: pd.DataFrame
    scored: pd.DataFrame
    # For each training row. It has mean 0 and deviation 1, and depends on every column.
    signal: Floats

    def columns(self, *roles: Role) -> list[str]:
        return [name for name, kind in self.kinds.items() if kind.role in roles]

    def classes(self, count: int) -> NDArray[np.intp]:
        return np.digitize(self.signal, np.quantile(self.signal, np.arange(1, count) / count))

    def target(self, task: str) -> Floats | NDArray[np.intp]:
        return {
            "regression": self.signal,
            "positive": np.exp(self.signal / 2),
            "two targets": np.stack([self.signal, np.abs(self.signal)], axis=1),
            "binary": self.classes(2),
            "multiclass": self.classes(3),
        }[task]

    def move_onto(self, thresholds: Mapping[int, Sequence[float]], random: Generator) -> None:
        """Puts half of the scored rows on or beside the thresholds, which are by column index."""
        for index, cuts in thresholds.items():
            column = self.scored.iloc[:, index]
            usable = [cut for cut in cuts if abs(cut) < 1e38]
            if column.dtype.kind == "f" and usable and column.name in self.columns(Role.NUMBER):
                for row in range(0, SCORED_ROWS, 2):
                    precision = pick(random, ["float32", "float64"])
                    cut = np.array(pick(random, usable), precision)
                    near = np.nextafter(cut, pick(random, [-np.inf, float(cut), np.inf]))
                    self.scored.iloc[row, index] = column.dtype.type(near)


def draw(random: Generator, abilities: Abilities, turn: int) -> Sample:
    """Successive turns lead with each kind of column in order, so a run covers them all."""
    allowed = abilities.kinds()
    others = [pick(random, allowed) for _ in range(random.integers(1, 5))]
    chosen = [allowed[turn % len(allowed)], KINDS[0], *others]
    names = random.choice(abilities.names(), len(chosen), replace=False)
    kinds = {str(names[i]): chosen[i] for i in random.permutation(len(chosen))}

    training, scored, effects = {}, {}, []
    for name, kind in kinds.items():
        values = kind.values(random)
        # The position -1 stands for a missing label.
        gaps = kind.role == Role.LABEL and abilities.missing_labels and chance(random, 0.4)
        positions = random.integers(-int(gaps), len(values), size=TRAINING_ROWS + SCORED_ROWS)
        seen, new = positions[:TRAINING_ROWS], positions[TRAINING_ROWS:]
        training[name] = cells(kind, values, seen)
        if kind.unseen and abilities.unseen_labels and chance(random, 0.5):
            new[: len(kind.unseen)] = len(values) + np.arange(len(kind.unseen))
            values = values.append(pd.Index(kind.unseen, dtype=values.dtype))
        scored[name] = cells(kind, values, new)
        effects.append(effect(kind, values, random)[seen])

    # Products of neighbours give CatBoost a reason to combine features.
    products = np.array(effects) * np.roll(effects, 1, axis=0)
    signal = np.sum(effects + products, axis=0) + random.normal(size=TRAINING_ROWS) / 10
    signal = (signal - signal.mean()) / signal.std()
    return Sample(kinds, pd.DataFrame(training), pd.DataFrame(scored), signal)


def cells(kind: Kind, values: pd.Index, positions: NDArray[np.int64]) -> pd.Series:
    if kind.role == Role.LABEL:
        return pd.Series(pd.Categorical.from_codes(positions, values, ordered=kind.ordered))
    return pd.Series(values[positions])


def effect(kind: Kind, values: pd.Index, random: Generator) -> Floats:
    """What each value adds to the signal, and last what a missing label adds."""
    if kind.role == Role.NUMBER:
        ranks = values.to_series().rank(pct=True, na_option="bottom")
        return np.array(np.sin(ranks * random.uniform(3, 7) + random.uniform(0, 6)), dtype=float)
    return random.normal(size=len(values) + 1)
