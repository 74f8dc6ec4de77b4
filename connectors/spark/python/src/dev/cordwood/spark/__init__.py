"""Cordwood as stages of a PySpark ML pipeline, in a classic session or through Spark Connect.

The stages run in the JVM, so Spark needs cordwood-spark-VERSION-all.jar too.
"""

from dev.cordwood.spark._estimator import GbdtEstimator
from dev.cordwood.spark._evaluator import MetricEvaluator
from dev.cordwood.spark._model import ForestModel

__all__ = ["ForestModel", "GbdtEstimator", "MetricEvaluator"]
