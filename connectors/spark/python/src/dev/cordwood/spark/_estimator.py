"""Distributed gradient boosting."""

from __future__ import annotations

from typing import TYPE_CHECKING, TypedDict

from pyspark.ml.param import TypeConverters
from pyspark.ml.util import JavaMLReadable, JavaMLWritable
from pyspark.ml.wrapper import JavaEstimator
from pyspark.sql import is_remote

from dev.cordwood.spark._jvm import PACKAGE, new_stage
from dev.cordwood.spark._model import ForestModel
from dev.cordwood.spark._params import (
    Stage,
    getter,
    integer,
    number,
    optional_getter,
    param,
    set_all,
    setter,
    text,
)

if TYPE_CHECKING:
    from py4j.java_gateway import JavaObject
    from pyspark.ml._typing import ParamMap
    from typing_extensions import Unpack

_LOSSES_FOR_CLASSES = ("logistic", "softmax", "multi-label", "focal")


class EstimatorParams(TypedDict, total=False):
    featuresCol: str
    featureCols: list[str]
    labelCol: str
    weightCol: str
    groupCol: str
    validationIndicatorCol: str
    predictionCol: str
    probabilityCol: str
    rawPredictionCol: str
    loss: str
    delta: float
    quantile: float
    power: float
    focalGamma: float
    focalAlpha: list[float]
    rounds: int
    earlyStopping: int
    metricName: str
    learningRate: float
    maxBins: int
    depthWise: bool
    maxLeaves: int
    maxDepth: int
    minLeafRows: int
    minGain: float
    l1: float
    l2: float
    monotone: list[int]
    rowShare: float
    featureShare: float
    seed: int


class GbdtEstimator(JavaEstimator[ForestModel], JavaMLReadable["GbdtEstimator"], JavaMLWritable):
    """Trains gradient-boosted trees on a data frame whose rows stay in their partitions.

    >>> model = GbdtEstimator(loss="logistic", rounds=200).fit(rows)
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

    labelCol = text("labelCol", "the targets: a number, or a vector or array of several")
    getLabelCol = getter(labelCol)
    setLabelCol = setter(labelCol)

    weightCol = text("weightCol", "how much each row counts")
    getWeightCol = getter(weightCol)
    setWeightCol = setter(weightCol)

    groupCol = text("groupCol", "each row's query, for lambdarank and ndcg")
    getGroupCol = getter(groupCol)
    setGroupCol = setter(groupCol)

    validationIndicatorCol = text(
        "validationIndicatorCol", "true for a row to validate on; it turns early stopping on"
    )
    getValidationIndicatorCol = getter(validationIndicatorCol)
    setValidationIndicatorCol = setter(validationIndicatorCol)

    predictionCol = text("predictionCol", "the model's prediction column")
    getPredictionCol = getter(predictionCol)
    setPredictionCol = setter(predictionCol)

    probabilityCol = text("probabilityCol", "a classifier's probability column")
    getProbabilityCol = getter(probabilityCol)
    setProbabilityCol = setter(probabilityCol)

    rawPredictionCol = text("rawPredictionCol", "a classifier's margin column")
    getRawPredictionCol = getter(rawPredictionCol)
    setRawPredictionCol = setter(rawPredictionCol)

    loss = text("loss", "what to minimise, such as squared, logistic or softmax")
    getLoss = getter(loss)
    setLoss = setter(loss)

    delta = number("delta", "for the pseudo-huber loss; 1 by default")
    getDelta = optional_getter(delta)
    setDelta = setter(delta)

    quantile = number("quantile", "for the quantile loss; 0.5 by default")
    getQuantile = optional_getter(quantile)
    setQuantile = setter(quantile)

    power = number("power", "for the tweedie loss; 1.5 by default")
    getPower = optional_getter(power)
    setPower = setter(power)

    focalGamma = number("focalGamma", "for the focal loss; 2 by default")
    getFocalGamma = optional_getter(focalGamma)
    setFocalGamma = setter(focalGamma)

    focalAlpha = param("focalAlpha", "each class's focal weight", TypeConverters.toListFloat)
    getFocalAlpha = optional_getter(focalAlpha)
    setFocalAlpha = setter(focalAlpha)

    rounds = integer("rounds", "the most rounds to train; 100 by default")
    getRounds = optional_getter(rounds)
    setRounds = setter(rounds)

    earlyStopping = integer(
        "earlyStopping", "the rounds to wait for a better metric; 10 by default"
    )
    getEarlyStopping = optional_getter(earlyStopping)
    setEarlyStopping = setter(earlyStopping)

    metricName = text("metricName", "what validation measures; the default suits the loss")
    getMetricName = optional_getter(metricName)
    setMetricName = setter(metricName)

    learningRate = number("learningRate", "what each leaf is multiplied by; 0.1 by default")
    getLearningRate = optional_getter(learningRate)
    setLearningRate = setter(learningRate)

    maxBins = integer("maxBins", "the most bins for a feature; 256 by default")
    getMaxBins = optional_getter(maxBins)
    setMaxBins = setter(maxBins)

    depthWise = param(
        "depthWise", "whether to fill one level before the next", TypeConverters.toBoolean
    )
    getDepthWise = optional_getter(depthWise)
    setDepthWise = setter(depthWise)

    maxLeaves = integer("maxLeaves", "the most leaves in a tree; 31 by default, unless depthWise")
    getMaxLeaves = optional_getter(maxLeaves)
    setMaxLeaves = setter(maxLeaves)

    maxDepth = integer("maxDepth", "the most splits above a leaf; 6 by default, if depthWise")
    getMaxDepth = optional_getter(maxDepth)
    setMaxDepth = setter(maxDepth)

    minLeafRows = integer("minLeafRows", "the fewest rows in a leaf; 20 by default")
    getMinLeafRows = optional_getter(minLeafRows)
    setMinLeafRows = setter(minLeafRows)

    minGain = number("minGain", "what a split must gain")
    getMinGain = optional_getter(minGain)
    setMinGain = setter(minGain)

    l1 = number("l1", "the L1 penalty")
    getL1 = optional_getter(l1)
    setL1 = setter(l1)

    l2 = number("l2", "the L2 penalty")
    getL2 = optional_getter(l2)
    setL2 = setter(l2)

    monotone = param("monotone", "1, -1 or 0 for each feature", TypeConverters.toListInt)
    getMonotone = optional_getter(monotone)
    setMonotone = setter(monotone)

    rowShare = number("rowShare", "a row's chance to take part in a round")
    getRowShare = optional_getter(rowShare)
    setRowShare = setter(rowShare)

    featureShare = number("featureShare", "the share of features for a tree")
    getFeatureShare = optional_getter(featureShare)
    setFeatureShare = setter(featureShare)

    seed = integer("seed", "decides every random draw")
    getSeed = optional_getter(seed)
    setSeed = setter(seed)

    def __init__(self, **values: Unpack[EstimatorParams]) -> None:
        super().__init__()
        self._java_obj = new_stage("GbdtEstimator", self.uid)
        self._setDefault(
            featuresCol="features",
            labelCol="label",
            weightCol="",
            groupCol="",
            validationIndicatorCol="",
            predictionCol="prediction",
            probabilityCol="probability",
            rawPredictionCol="rawPrediction",
            loss="squared",
        )
        set_all(self, values)

    def setParams(self, **values: Unpack[EstimatorParams]) -> GbdtEstimator:
        """Sets several parameters."""
        return set_all(self, values)

    def _create_model(self, java_model: JavaObject) -> ForestModel:
        return ForestModel(java_model)

    def _copyValues(self, to: Stage, extra: ParamMap | None = None) -> Stage:
        # PySpark would give a new model every parameter of the same name. But a model's `rounds`
        # must stay unset to score with the best round, and a regressor has no probabilities.
        if not isinstance(to, ForestModel):
            return super()._copyValues(to, extra)
        if is_remote():
            self._describe_remote(to)
        return to

    def _describe_remote(self, model: ForestModel) -> None:
        """A Connect server does not tell the parameters that it gave the model."""
        # With this stage's id, which it was given, a tuner's grid would reach the model's `rounds`.
        model._resetUid(model._randomUID())
        names = ["featureCols" if self.isSet("featureCols") else "featuresCol", "predictionCol"]
        if self.getLoss() in _LOSSES_FOR_CLASSES:
            names += ["probabilityCol", "rawPredictionCol"]
        set_all(model, {name: self.getOrDefault(name) for name in names})
