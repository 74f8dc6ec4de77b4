"""One Spark for all tests.

By default it is a classic session, which also serves Spark Connect on loopback. With SPARK_REMOTE
set, as test_connect.py does for a process of its own, the session is a client of that server.
"""

import os
import socket
from pathlib import Path

import pytest
from pyspark.sql import SparkSession

LOOPBACK = "127.0.0.1"
CHECKOUT = Path(__file__).parents[4]


@pytest.fixture(scope="session")
def connect_port():
    with socket.socket() as probe:
        probe.bind((LOOPBACK, 0))
        return probe.getsockname()[1]


@pytest.fixture(scope="session", autouse=True)
def spark(connect_port, tmp_path_factory):
    builder = SparkSession.builder
    if "SPARK_REMOTE" not in os.environ:
        builder = builder.master("local[1]").config(
            map={
                "spark.jars": os.environ["CORDWOOD_SPARK_JAR"],
                "spark.plugins": "org.apache.spark.sql.connect.SparkConnectPlugin",
                "spark.connect.grpc.binding.address": LOOPBACK,
                "spark.connect.grpc.binding.port": connect_port,
                "spark.driver.host": LOOPBACK,
                "spark.driver.bindAddress": LOOPBACK,
                "spark.driver.extraJavaOptions": "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC"
                " -XX:ReservedCodeCacheSize=200m",
                "spark.sql.shuffle.partitions": 1,
                "spark.sql.warehouse.dir": str(tmp_path_factory.mktemp("warehouse")),
                "spark.ui.enabled": False,
                "spark.ui.showConsoleProgress": False,
            }
        )
    session = builder.getOrCreate()
    yield session
    session.stop()


@pytest.fixture(scope="session")
def churn_file():
    """An XGBoost classifier whose features are the columns of `customers`."""
    return CHECKOUT / "examples/churn.json"


@pytest.fixture(scope="session")
def archive():
    """Stages that the first release saved."""
    return CHECKOUT / "connectors/spark/src/test/resources/archive"


@pytest.fixture(scope="session")
def customers(spark):
    return spark.range(0, 240, 1, 1).selectExpr(
        "id % 72 as months",
        "double(id * 37 % 120) as monthly_fee",
        "if(id % 7 = 0, null, id % 6) as support_calls",
        "float(id * 13 % 50) as usage_gb",
        "double(id % 72 < 30) as label",
        "id % 5 = 0 as held",
    )
