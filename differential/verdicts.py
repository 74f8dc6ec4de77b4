"""Compares Cordwood's results with a library's answers."""

import csv

import numpy as np

from differential.runs import Run
from differential.samples import Floats

TOLERANCE = 1e-5


def fault(run: Run) -> str | None:
    failure = run.result.with_suffix(".failure")
    if failure.exists():
        return failure.read_text(encoding="utf-8").strip()
    if run.expected is None:
        return None
    with run.result.open(encoding="utf-8", newline="") as result:
        _, *rows = csv.reader(result)
    return difference(
        np.array([[float(cell or "nan") for cell in row] for row in rows]), run.expected
    )


def difference(found: Floats, expected: Floats) -> str | None:
    if found.shape != expected.shape:
        return f"its rows and columns are {found.shape}, and the library's are {expected.shape}"
    # A float32 sum's error follows the size of its terms, so a value near 0 is judged by the usual
    # size in its column. An infinity must be matched exactly.
    sizes = np.where(np.isfinite(expected), np.abs(expected), 0)
    allowed = TOLERANCE * np.maximum(sizes, np.maximum(1, sizes.mean(axis=0)))
    wrong = np.argwhere(~np.isclose(found, expected, rtol=0, atol=allowed))
    if len(wrong) == 0:
        return None
    row, column = wrong[0]
    return (
        f"{len(wrong)} values differ; in row {row + 1}, column {column + 1} has "
        f"{found[row, column]}, and the library gives {expected[row, column]}"
    )
