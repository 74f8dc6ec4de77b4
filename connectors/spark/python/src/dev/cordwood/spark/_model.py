"""A forest as a transformer."""

from __future__ import annotations

import os
from typing import TYPE_CHECKING, TypedDict, cast

from pyspark.ml.param import TypeConverters
from pyspark.ml.util import JavaMLReadable, JavaMLWritable
from pyspark.ml.wrapper import JavaModel
from pyspark.sql import SparkSession, is_remote

from dev.cordwood.spark._jvm import PACKAGE, java_class, require_classic
from dev.cordwood.spark._params import (
    getter,
    integer,
    optional_getter,
    param,
    set_all,
    setter,
    text,
)

if TYPE_CHECKING:
    from py4j.java_gateway import JavaObject
    from pyspark.ml import PipelineModel
    from pyspark.ml.tuning import CrossValidatorModel, TrainValidationSplitModel
    from typing_extensions import Unpack


class ModelParams(TypedDict, total=False):
    featuresCol: str
    featureCols: list[str]
    rounds: int
    predictionCol: str
    probabilityCol: str
    rawPredictionCol: str
    leafCol: str
    shapCol: str


class ForestModel(JavaModel, JavaMLReadable["ForestModel"], JavaMLWritable):
    """Scores a data frame with a forest, and gives the columns that Spark ML's own models give.

    >>> scored = ForestModel.fromFile("churn.json").transform(customers)

    With neither featureCols nor featuresCol set, the features are the columns that the forest
    names, or else `features`. An output column whose name is empty is left out.
    """

    __module__ = PACKAGE

    featuresCol = text("featuresCol", "a vector or array column of all features")
    getFeaturesCol = getter(featuresCol)
    setFeaturesCol = setter(featuresCol)

    featureCols = param(
        "featureCols",
        "a column for each feature; it wins over featuresCol",
        TypeConverters.toListString,
    )
    getFeatureCols = optional_getter(featureCols)
    setFeatureCols = setter(featureCols)

    rounds = integer("rounds", "the rounds to use; 0 for the best, or else all")
    getRounds = getter(rounds)
    setRounds = setter(rounds)

    predictionCol = text("predictionCol", "a classifier's class, or a regressor's value")
    getPredictionCol = getter(predictionCol)
    setPredictionCol = setter(predictionCol)

    probabilityCol = text(
        "probabilityCol", "each class's probability, where the objective gives them"
    )
    getProbabilityCol = optional_getter(probabilityCol)
    setProbabilityCol = setter(probabilityCol)

    rawPredictionCol = text("rawPredictionCol", "the margins, which a classifier gives by default")
    getRawPredictionCol = optional_getter(rawPredictionCol)
    setRawPredictionCol = setter(rawPredictionCol)

    leafCol = text("leafCol", "the leaf that each tree reaches; left out unless set")
    getLeafCol = getter(leafCol)
    setLeafCol = setter(leafCol)

    shapCol = text("shapCol", "the SHAP values; left out unless set")
    getShapCol = getter(shapCol)
    setShapCol = setter(shapCol)

    def __init__(self, java_model: JavaObject | None = None) -> None:
        """Wraps a model in the JVM. Use fromFile, fromSpark or load."""
        super().__init__(java_model)
        self._setDefault(
            featuresCol="features", rounds=0, predictionCol="prediction", leafCol="", shapCol=""
        )
        if java_model is not None and not is_remote():
            self._transfer_params_from_java()

    @staticmethod
    def fromFile(path: str | os.PathLike[str]) -> ForestModel:
        """Imports any model file that Cordwood reads, or a folder that Spark ML saved.

        The driver reads it, from any file system that Spark can reach.
        """
        if not is_remote():
            return ForestModel(java_class("ForestModel").fromFile(os.fspath(path)))
        from dev.cordwood.spark.connect import ModelImport

        return ModelImport.load(os.fspath(path))

    @staticmethod
    def fromSpark(
        model: JavaModel | PipelineModel | CrossValidatorModel | TrainValidationSplitModel,
    ) -> ForestModel:
        """Imports a fitted decision tree, random forest or GBT model, with its column names.

        It may be within a PipelineModel, whose other stages are imported too, or be a tuner's best.
        """
        require_classic("fromSpark", "save the model, and give its folder to fromFile")
        # A tuner's own conversion needs its estimator and evaluator, which scoring does not.
        best = cast("JavaModel", getattr(model, "bestModel", model))
        return ForestModel(java_class("ForestModel").fromSpark(best._to_java()))

    def setParams(self, **values: Unpack[ModelParams]) -> ForestModel:
        """Sets several parameters."""
        return set_all(self, values)

    def register(self, spark: SparkSession, name: str, result: str = "prediction") -> None:
        """Makes `name(features)` and `name(feature, feature, ...)` an SQL function.

        It gives the prediction, probability, rawPrediction, leaf or shap.
        """
        require_classic("register", "use transform, and make a view of its result")
        self._to_java().register(spark._jsparkSession, name, result)
