"""A trained model, with what its library makes of the scored rows."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from numpy.random import Generator

from differential.samples import Abilities, Floats, Sample


@dataclass(frozen=True)
class Case:
    settings: str
    # The same model, in each format that the library writes.
    models: list[Path]
    # By the name of Cordwood's output, with the scored rows along the first axis.
    answers: dict[str, Floats]
    # What a user must add, as the model's file does not say it.
    missing: float | None = None
    labelled: list[str] | None = None
    # A base margin for each scored row and output.
    offsets: Floats | None = None
    # Without names, `Row` knows the features as f0, f1 and so on.
    has_names: bool = True


@dataclass(frozen=True)
class Library:
    name: str
    abilities: Abilities
    # Saves the model in the given folder, and may move scored rows onto its thresholds.
    train: Callable[[Sample, Generator, Path], Case]


def with_offsets(shap: Floats, offsets: Floats) -> Floats:
    """SHAP values whose biases include the offsets, so that they still add up to the margins."""
    by_output = shap.reshape(*offsets.shape, -1).copy()
    by_output[:, :, -1] += offsets
    return by_output
