"""The trainer's metrics, for a scored data frame."""

from __future__ import annotations

import re
from typing import TYPE_CHECKING, TypedDict

from pyspark.ml.evaluation import JavaEvaluator
from pyspark.ml.util import JavaMLReadable, JavaMLWritable
from pyspark.sql import is_remote

from dev.cordwood.spark._jvm import PACKAGE, new_stage
from dev.cordwood.spark._params import getter, optional_getter, set_all, setter, text

if TYPE_CHECKING:
    from typing_extensions import Unpack

# A Connect server evaluates a metric, but cannot be asked which way is better.
_LARGER_IS_BETTER = re.compile(
    r"(accuracy|interval-coverage|ndcg|r2"
    r"|(auc|average-precision|precision|recall|f1)(-macro|-weighted|-micro)?)(@.*)?"
)
_SMALLER_IS_BETTER = re.compile(
    r"(rmse|mae|(poisson|gamma|tweedie)-deviance|pinball|interval-width"
    r"|log-?loss|focal-loss|brier)(@.*)?"
)


class EvaluatorParams(TypedDict, total=False):
    metricName: str
    predictionCol: str
    labelCol: str
    weightCol: str


class MetricEvaluator(JavaEvaluator, JavaMLReadable["MetricEvaluator"], JavaMLWritable):
    """Measures a scored data frame. A value does not depend on the partitioning.

    >>> auc = MetricEvaluator(metricName="auc").evaluate(model.transform(rows))
    """

    __module__ = PACKAGE

    metricName = text("metricName", "such as rmse, pinball@0.9, log-loss or auc")
    getMetricName = getter(metricName)
    setMetricName = setter(metricName)

    predictionCol = text(
        "predictionCol", "by default probability, if there is one, or else prediction"
    )
    getPredictionCol = optional_getter(predictionCol)
    setPredictionCol = setter(predictionCol)

    labelCol = text("labelCol", "the targets")
    getLabelCol = getter(labelCol)
    setLabelCol = setter(labelCol)

    weightCol = text("weightCol", "how much each row counts")
    getWeightCol = getter(weightCol)
    setWeightCol = setter(weightCol)

    def __init__(self, **values: Unpack[EvaluatorParams]) -> None:
        super().__init__()
        self._java_obj = new_stage("MetricEvaluator", self.uid)
        self._setDefault(metricName="rmse", labelCol="label", weightCol="")
        set_all(self, values)

    def setParams(self, **values: Unpack[EvaluatorParams]) -> MetricEvaluator:
        """Sets several parameters."""
        return set_all(self, values)

    def isLargerBetter(self) -> bool:
        if not is_remote():
            return super().isLargerBetter()
        name = self.getMetricName().strip().lower().replace("_", "-")
        if _LARGER_IS_BETTER.fullmatch(name):
            return True
        if _SMALLER_IS_BETTER.fullmatch(name):
            return False
        raise ValueError(
            f"Spark Connect cannot tell which way {name} is better; override isLargerBetter"
        )
