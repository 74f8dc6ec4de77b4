"""The way to the Java classes.

PySpark finds a saved stage's Python class by the name of its Java class, and the reverse. That is
why this package has the Java package's name, and each stage states it as its `__module__`.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

from pyspark.sql import SparkSession, is_remote

if TYPE_CHECKING:
    from py4j.java_gateway import JavaClass

PACKAGE = "dev.cordwood.spark"


def java_class(name: str) -> JavaClass:
    """A class of the connector, in a classic session."""
    # A client that only speaks Spark Connect has no Py4J.
    from py4j.java_gateway import JavaClass

    found = getattr(SparkSession.active()._jvm, f"{PACKAGE}.{name}")
    if not isinstance(found, JavaClass):
        raise RuntimeError(
            f"Spark cannot find {PACKAGE}.{name}; pass cordwood-spark-VERSION-all.jar by --jars,"
            " or in spark.jars before the first session starts"
        )
    return found


def new_stage(name: str, uid: str) -> object:
    """A new Java stage, or the name by which a Connect server makes one for each request."""
    return f"{PACKAGE}.{name}" if is_remote() else java_class(name)(uid)


def require_classic(method: str, instead: str) -> None:
    if is_remote():
        raise NotImplementedError(f"{method} does not work through Spark Connect; {instead}")
