"""Writes the scored rows in each form that Cordwood takes."""

from dataclasses import dataclass
from pathlib import Path
from urllib.parse import quote

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from differential.case import Case
from differential.columns import Role
from differential.samples import Sample


@dataclass(frozen=True)
class Table:
    file: Path
    # Which of the scored rows it holds.
    holds: NDArray[np.bool]


def offset_columns(case: Case) -> list[str]:
    return [] if case.offsets is None else [f"offset{i}" for i in range(case.offsets.shape[1])]


def write_parquet(sample: Sample, case: Case, folder: Path) -> Table:
    rows = as_written(sample, case)
    rows.to_parquet(folder / "rows.parquet")
    return Table(folder / "rows.parquet", np.full(len(rows), True))


def write_csv(sample: Sample, case: Case, folder: Path) -> Table:
    rows = as_written(sample, case)
    holds = np.full(len(rows), True)
    for name in sample.columns(Role.LABEL):
        if "" in sample.training[name].cat.categories:
            # CSV has one empty cell for both, and it is read as the label.
            holds &= rows[name].notna().to_numpy()
    for name in sample.columns(Role.NUMBER):
        if rows[name].dtype == np.float32:
            # A float32's shortest digits are another float64, perhaps across a threshold.
            rows[name] = rows[name].astype(float)
    # pandas gives this name to a first column that has none in the file.
    header = ["" if (i, name) == (0, "Unnamed: 0") else name for i, name in enumerate(rows)]
    rows[holds].to_csv(folder / "rows.csv", index=False, header=header)
    return Table(folder / "rows.csv", holds)


def write_typed(sample: Sample, case: Case, folder: Path) -> Table:
    """For the Java API: a line of names, and then cells that start with their Java type."""
    rows = as_written(sample, case)
    names = [name if case.has_names else f"f{i}" for i, name in enumerate(sample.kinds)]
    columns = [
        [quote(name), *typed(rows[column])]
        for name, column in zip(names, sample.kinds, strict=True)
    ]
    columns += [
        [name, *(f"offset:{value}" for value in rows[name])] for name in offset_columns(case)
    ]
    lines = ("\t".join(cells) + "\n" for cells in zip(*columns, strict=True))
    (folder / "rows.typed").write_text("".join(lines))
    return Table(folder / "rows.typed", np.full(len(rows), True))


def as_written(sample: Sample, case: Case) -> pd.DataFrame:
    rows = sample.scored.astype(
        {name: float for name, kind in sample.kinds.items() if kind.written_as_float}
    )
    if case.offsets is not None:
        rows[offset_columns(case)] = case.offsets
    return rows


def typed(column: pd.Series) -> list[str]:
    dtype = column.cat.categories.dtype if column.dtype == "category" else column.dtype
    java_types = {"bool": "boolean", "int64": "long", "float32": "float", "float64": "double"}
    java_type = java_types.get(dtype.name, "String")
    return [
        "missing:" if pd.isna(cell) else f"{java_type}:{quote(spell(cell))}"
        for cell in column.astype(object)
    ]


def spell(cell: object) -> str:
    return str(cell).replace("inf", "Infinity") if isinstance(cell, float) else str(cell)
