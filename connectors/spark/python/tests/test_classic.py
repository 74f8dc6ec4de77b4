"""What needs the driver's own session."""

import pytest
from pyspark.ml import Pipeline
from pyspark.ml.feature import Imputer, VectorAssembler
from pyspark.ml.regression import DecisionTreeRegressor
from pyspark.ml.wrapper import JavaModel

from dev.cordwood.spark import ForestModel, GbdtEstimator, MetricEvaluator
from dev.cordwood.spark._jvm import java_class

CALL = "(months, monthly_fee, support_calls, usage_gb)"


def test_each_stage_has_the_parameters_and_defaults_of_its_java_class(churn_file):
    for stage in [GbdtEstimator(), MetricEvaluator(), ForestModel.fromFile(churn_file)]:
        java = stage._java_obj
        declared = {param.name for param in stage.params if hasattr(type(stage), param.name)}
        assert declared == {param.name() for param in java.params()}
        assert {param.name: value for param, value in stage.extractParamMap().items()} == {
            param.name(): java.getOrDefault(param)
            for param in java.params()
            if java.isDefined(param)
        }


def test_the_operator_and_the_sql_function_agree(spark, churn_file, customers):
    model = ForestModel.fromFile(churn_file).setRounds(3)
    model.register(spark, "margins", "rawPrediction")
    scored = model.transform(customers).selectExpr("rawPrediction", f"margins{CALL}")
    assert "ScoreInBlocks" in scored._jdf.queryExecution().executedPlan().toString()
    by_transform, by_sql = zip(*scored.collect())
    assert by_transform == by_sql
    assert len({margins[1] for margins in by_sql}) > 1


def test_a_java_model_may_still_be_wrapped_by_hand(spark, churn_file, customers):
    model = spark._jvm.dev.cordwood.spark.ForestModel.fromFile(str(churn_file))
    wrapper = JavaModel(model)
    scored = wrapper.transform(customers)
    assert scored.collect() == ForestModel.fromFile(churn_file).transform(customers).collect()
    model.register(spark._jsparkSession, "churn")
    assert scored.where(f"prediction = churn{CALL}").count() == customers.count()


def test_sparks_own_model_is_imported_with_its_column_names(customers):
    rows = VectorAssembler(inputCols=["months", "usage_gb"], outputCol="x").transform(customers)
    tree = DecisionTreeRegressor(featuresCol="x", predictionCol="guess", maxDepth=1).fit(rows)
    model = ForestModel.fromSpark(tree)
    assert model.getPredictionCol() == "guess"
    assert [row.guess for row in model.transform(rows).collect()] == pytest.approx(
        [row.guess for row in tree.transform(rows).collect()]
    )


def test_a_pipeline_is_imported_with_its_steps(customers):
    pipeline = Pipeline(
        stages=[
            Imputer(inputCol="support_calls", outputCol="calls"),
            VectorAssembler(inputCols=["calls", "usage_gb"], outputCol="x"),
            DecisionTreeRegressor(featuresCol="x", labelCol="months", maxDepth=3),
        ]
    ).fit(customers)
    scored = ForestModel.fromSpark(pipeline).transform(customers)
    assert [row.prediction for row in scored.collect()] == pytest.approx(
        [row.prediction for row in pipeline.transform(customers).collect()]
    )


def test_a_missing_jar_is_named():
    with pytest.raises(RuntimeError, match=r"pass cordwood-spark-VERSION-all\.jar by --jars"):
        java_class("NotInTheJar")
