"""Trains small models with the real libraries, and demands their answers of Cordwood."""

import argparse
import shlex
import shutil
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from differential.libraries.catboost_cases import CATBOOST
from differential.libraries.lightgbm_cases import LIGHTGBM
from differential.libraries.onnx_cases import ONNX
from differential.libraries.onnx_pipelines import ONNX_PIPELINES
from differential.libraries.xgboost_cases import XGBOOST
from differential.runs import Run, perform, plan
from differential.samples import draw
from differential.verdicts import fault

LIBRARIES = [XGBOOST, LIGHTGBM, CATBOOST, ONNX, ONNX_PIPELINES]


@dataclass(frozen=True)
class Trial:
    title: str
    folder: Path
    runs: list[Run]


def prepare(seed: int, number: int, work: Path) -> Trial:
    """A case depends on its seed and number alone."""
    turn, index = divmod(number, len(LIBRARIES))
    library = LIBRARIES[index]
    title = f"Seed {seed}, case {number} ({library.name})"
    folder = work / f"{number}-{library.name}"
    folder.mkdir()
    random = np.random.default_rng([seed, number])
    sample = draw(random, library.abilities, turn)
    columns = {name: kind.name for name, kind in sample.kinds.items()}
    try:
        case = library.train(sample, random, folder)
    except Exception as error:
        error.add_note(f"{title} could not be trained on {columns}.")
        raise
    return Trial(f"{title}: {case.settings} on {columns}", folder, plan(sample, case, folder))


def passes(trial: Trial) -> bool:
    """Reports a trial's first fault, and keeps its files only then."""
    faults = [(run, found) for run in trial.runs if (found := fault(run))]
    if not faults:
        shutil.rmtree(trial.folder)
        return True
    run, found = faults[0]
    if run.expected is not None:
        np.savetxt(trial.folder / "expected.csv", run.expected, "%.9g", ",")
    print(f"{trial.title}\n  {len(faults)} of {len(trial.runs)} runs failed. The first was")
    print(f"  {shlex.join(run.words)}\n  {found}\n")
    return False


def main() -> int:
    parser = argparse.ArgumentParser(prog="bin/check-differential", description=__doc__)
    parser.add_argument("--seed", type=int, default=1, metavar="N")
    parser.add_argument("--models", type=int, default=160, metavar="N", help="how many to train")
    parser.add_argument("--case", type=int, metavar="N", help="run this one alone")
    parser.add_argument("driver", nargs="+", help=argparse.SUPPRESS)
    options = parser.parse_args()
    if options.models < 1:
        parser.error("--models must be at least 1")

    work = Path(tempfile.mkdtemp(prefix="cordwood-differential-"))
    numbers = range(options.models) if options.case is None else [options.case]
    trials = [prepare(options.seed, number, work) for number in numbers]
    runs = [run for trial in trials for run in trial.runs]
    perform(runs, options.driver, work / "manifest.tsv")
    passed = sum(map(passes, trials))
    print(f"Seed {options.seed}: {passed} of {len(trials)} models match, in {len(runs)} runs.")
    if passed < len(trials):
        print(f"The others are in {work}. Repeat one with --seed {options.seed} --case N.")
        return 1
    shutil.rmtree(work)
    return 0


sys.exit(main())
