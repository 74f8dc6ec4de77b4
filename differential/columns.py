"""The awkward columns that users' tables have."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from enum import Enum, auto

import numpy as np
import pandas as pd
from numpy.random import Generator


class Role(Enum):
    NUMBER = auto()
    # Of pandas' category type.
    LABEL = auto()
    # Integers that the library is told are categories.
    CODE = auto()


@dataclass(frozen=True)
class Kind:
    """A kind of column, by the values that its cells are drawn from."""

    name: str
    role: Role
    values: Callable[[Generator], pd.Index]
    # Labels that only the scored rows may have.
    unseen: tuple[object, ...] = ()
    ordered: bool = False
    # As in a table that went through floats, its files have 3.0 for the label 3.
    written_as_float: bool = False


def numbers(name: str, values: Callable[[Generator], object]) -> Kind:
    return Kind(name, Role.NUMBER, lambda random: pd.Index(values(random)))


def labels(
    name: str,
    values: Sequence[object] | pd.Index,
    *unseen: object,
    ordered: bool = False,
    written_as_float: bool = False,
) -> Kind:
    return Kind(name, Role.LABEL, lambda _: pd.Index(values), unseen, ordered, written_as_float)


FLOAT32_MAX = float(np.finfo(np.float32).max)

KINDS = [
    numbers("reals", lambda random: random.normal(size=200) * 10.0 ** random.integers(-3, 7)),
    numbers("reals with gaps", lambda random: [*random.normal(size=40), *[np.nan] * 10]),
    numbers("float32 reals", lambda random: random.normal(size=200).astype(np.float32)),
    numbers("tenths", lambda _: np.arange(-5, 12) / 10),
    numbers("counts", lambda _: np.arange(6)),
    numbers("zero or one", lambda _: [0, 1]),
    numbers("truth values", lambda _: [False, True]),
    numbers("mostly zeros", lambda _: [0.0] * 6 + [-0.0, 1e-40, -1.5, 2, np.nan]),
    numbers("timestamps", lambda random: 1_700_000_000_000 + random.integers(10**7, size=50)),
    numbers("infinities", lambda _: [-np.inf, -1, 0, 1, FLOAT32_MAX, np.inf, np.nan]),
    labels("words", ["red", "green", "Green", "dark blue"], "pink", "RED", " red"),
    labels("many words", [f"town{i}" for i in range(40)], "village"),
    # The fifth label is the fourth in another Unicode form.
    labels("non-ASCII words", ["東京", "Ελλάδα", "🌲", "caf\u00e9", "cafe\u0301"], "Zürich"),
    labels("punctuation", ["a,b", 'say "hi"', "two\nlines", "a;b\tc", "back\\slash", "#1"], "a"),
    labels("padded twins", ["a", " a", "a ", "b", "  b", "c "], "c", " b"),
    labels("padded words", [" private", " public", " own"], " other"),
    labels("the empty label", ["", "yes", "no"], "maybe"),
    labels("the blank label", [" ", "yes", "no"], "maybe"),
    labels("words for missing", ["NA", "None", "nan", "null", "?", "EU"], "N/A"),
    labels("numbers as text", ["7", "007", "1e3", "1000", "+7"], "8"),
    labels("twin spellings", ["7", "7.0", "8", "8.0"], "9"),
    labels("truth as text", ["True", "False", "unknown"], "perhaps"),
    labels("truth labels", [False, True]),
    labels("integer labels", [-2, 0, 1, 3, 70], 4),
    labels("integer labels written as floats", [1, 3, 10, 250_000], 4, written_as_float=True),
    labels("64-bit labels", [2**53, 2**53 + 1, 2**53 + 2, -(2**60) - 1, 2**63 - 1], 2**53 + 3),
    labels("float labels", [0.1, 0.5, 2.0, 1e-7, 1e22], 0.2),
    labels("float32 labels", pd.Index([0.1, 0.7, 2.0, 33.3], dtype=np.float32), 0.2),
    labels("ordered words", ["low", "medium", "high"], "extreme", ordered=True),
    labels("ordered integers", [5, 4, 3, 2, 1], 6, ordered=True),
    Kind("few codes", Role.CODE, lambda _: pd.Index(range(4))),
    Kind("many codes", Role.CODE, lambda random: pd.Index(random.permutation(90)[:50])),
]

NAMES = [
    "Unnamed: 0",
    "age",
    "Age",
    "net income",
    " padded",
    "größe",
    "价格",
    "a,b",
    "50%",
    "rate (x/y)",
    "NA",
    "1",
    "f0",
    "prediction",
]
