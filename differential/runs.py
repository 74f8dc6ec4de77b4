"""The ways in which Cordwood scores a case, and the one JVM that does them all."""

import subprocess
from dataclasses import dataclass
from pathlib import Path
from urllib.parse import quote

import numpy as np

from differential.case import Case
from differential.samples import Floats, Sample
from differential.tables import Table, offset_columns, write_csv, write_parquet, write_typed


@dataclass(frozen=True)
class Run:
    # A subcommand and its arguments, or `row` and what DifferentialDriver takes for the Java API.
    words: list[str]
    # Gets the results, or else the reason for a failure under the ending `.failure`.
    result: Path
    expected: Floats | None


def plan(sample: Sample, case: Case, folder: Path) -> list[Run]:
    """Scores every output from every table, and the predictions from every form of the model."""
    runs: list[Run] = []

    def add(words: list[object], expected: Floats | None = None) -> None:
        runs.append(Run([*map(str, words)], folder / f"result{len(runs)}.csv", expected))

    def answers(output: str, table: Table) -> Floats:
        return np.reshape(case.answers[output], (len(table.holds), -1))[table.holds].astype(float)

    def score(model: Path, table: Table, output: str, *options: str) -> None:
        offsets = [f"--offset={','.join(offset_columns(case))}"] if offset_columns(case) else []
        # Without the model's names to go by, a header such as "1,NA" could as well be data.
        header = [] if case.has_names or table is not csv else ["--header"]
        words = ["score", model, table.file, f"--output={output}", *header, *offsets, *options]
        add(words, answers(output, table))

    facts = [] if case.missing is None else [f"--missing={case.missing}"]
    facts += [] if case.labelled is None else [f"--labelled={','.join(case.labelled)}"]
    csv, parquet, typed = (
        write(sample, case, folder) for write in (write_csv, write_parquet, write_typed)
    )
    first, *others = case.models
    for output in case.answers:
        score(first, csv, output, *facts)
        score(first, parquet, output, *facts)
        add(["row", first, typed.file, output, *facts], answers(output, typed))
        for model in others:
            score(model, parquet, output, *facts)
    packed = folder / "model.cord"
    add(["pack", first, "-o", packed, *facts])
    score(packed, csv, "prediction")
    add(["row", packed, typed.file, "prediction"], answers("prediction", typed))
    return runs


def perform(runs: list[Run], driver: list[str], manifest: Path) -> None:
    lines = ("\t".join(map(quote, [str(run.result), *run.words])) + "\n" for run in runs)
    manifest.write_text("".join(lines))
    subprocess.run([*driver, str(manifest)], check=True)
