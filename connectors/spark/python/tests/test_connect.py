"""Runs the tests of the stages again, as a client of the session's Connect server."""

import os
import subprocess
import sys
from pathlib import Path

import pytest
from pyspark.sql import is_remote

from dev.cordwood.spark import ForestModel

IS_CLIENT = "SPARK_REMOTE" in os.environ

if IS_CLIENT:

    def test_what_needs_the_driver_is_refused_by_name(spark, churn_file):
        assert is_remote()
        model = ForestModel.fromFile(churn_file)
        with pytest.raises(NotImplementedError, match="register does not work through"):
            model.register(spark, "churn")
        with pytest.raises(NotImplementedError, match="fromSpark does not work through"):
            ForestModel.fromSpark(model)

else:

    def test_the_stages_work_through_spark_connect(connect_port):
        # A process has one kind of session.
        files = [str(Path(__file__).with_name("test_stages.py")), __file__]
        client = subprocess.run(
            [sys.executable, "-m", "pytest", "--quiet", "--tb=short", *files],
            env={**os.environ, "SPARK_REMOTE": f"sc://127.0.0.1:{connect_port}"},
            capture_output=True,
            text=True,
            timeout=900,
            check=False,
        )
        assert client.returncode == 0, client.stdout + client.stderr
