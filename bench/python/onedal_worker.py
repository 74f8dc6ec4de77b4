"""oneDAL's end of the worker protocol, which the Java class `Worker` describes.

The arguments are the file of an XGBoost classifier with two classes, and its number of features.
"""

import pickle
import sys
import threading
import time
from collections import defaultdict
from collections.abc import Iterator
from functools import cache
from importlib.metadata import version
from itertools import cycle, islice
from pathlib import Path
from typing import Any

import daal4py
import numpy as np
import xgboost
from numpy.typing import NDArray

Floats = NDArray[np.float32]

VERSION = version("scikit-learn-intelex")


class OneDal:
    """The fastest settings: float32 rows used in place, and one algorithm object for each size.

    The estimator that `convert_model` returns would check the rows and make a new one each time.
    """

    def __init__(self, model_file: Path, width: int) -> None:
        daal4py.daalinit(1)
        self.width = width
        self._model = convert_once(model_file)
        self._algorithms: dict[int, Any] = defaultdict(
            lambda: daal4py.gbt_classification_prediction(
                nClasses=2, fptype="float", resultsToEvaluate="computeClassProbabilities"
            )
        )

    def predict(self, rows: Floats) -> Floats:
        probabilities: Floats = self._algorithms[len(rows)].compute(rows, self._model).probabilities
        return probabilities[:, 1]


def convert_once(model_file: Path) -> object:
    """Converting deep trees takes longer than timing them, so the result stays beside the model."""
    converted = model_file.with_suffix(f".onedal-{VERSION}")
    if not converted.exists() or converted.stat().st_mtime < model_file.stat().st_mtime:
        estimator = daal4py.mb.convert_model(xgboost.Booster(model_file=model_file))
        partial = converted.with_name(f"partial-{converted.name}")
        partial.write_bytes(pickle.dumps(estimator.daal_model_))
        partial.replace(converted)
    return pickle.loads(converted.read_bytes())


@cache
def cut_into_calls(row_file: str, width: int, size: int) -> list[Floats]:
    rows = np.fromfile(row_file, dtype="<f4").reshape(-1, width)
    count = max(1, len(rows) // size)
    return list(np.resize(rows, (count, size, width)))


@cache
def endless_calls(row_file: str, width: int, size: int) -> Iterator[Floats]:
    return cycle(cut_into_calls(row_file, width, size))


def run(engine: OneDal, calls: Iterator[Floats], nanos: int) -> tuple[int, int]:
    """Makes calls for at least that long, and returns their number and their time."""
    count = elapsed = 0
    start = time.perf_counter_ns()
    while count == 0 or elapsed < nanos:
        engine.predict(next(calls))
        count += 1
        elapsed = time.perf_counter_ns() - start
    return count, elapsed


def take_turn(engine: OneDal, calls: Iterator[Floats], nanos: int) -> tuple[int, int]:
    count, elapsed = run(engine, calls, nanos // 4)
    return (count, elapsed) if elapsed / count >= nanos else run(engine, calls, nanos)


def reply(engine: OneDal, request: list[str]) -> list[object]:
    match request:
        case ["describe"]:
            return [threading.get_native_id(), f"daal4py {VERSION}"]
        case ["answers", "PREDICT", size, row_file, count]:
            first = islice(cycle(cut_into_calls(row_file, engine.width, int(size))), int(count))
            return [result for rows in first for result in engine.predict(rows).tolist()]
        case ["time", "PREDICT", size, row_file, micros]:
            calls = endless_calls(row_file, engine.width, int(size))
            return [*take_turn(engine, calls, 1000 * int(micros)), 0]
        case ["cpu"]:
            return [time.thread_time_ns(), time.process_time_ns()]
        case _:
            raise ValueError(f"unknown request: {request}")


def main() -> None:
    engine = OneDal(Path(sys.argv[1]), int(sys.argv[2]))
    for line in sys.stdin:
        print(*reply(engine, line.rstrip("\n").split("\t")), sep="\t", flush=True)


if __name__ == "__main__":
    main()
