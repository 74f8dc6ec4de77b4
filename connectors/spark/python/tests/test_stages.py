"""What holds in a classic session and through Spark Connect alike."""

import pytest
from pyspark.ml import Pipeline, PipelineModel
from pyspark.ml.feature import VectorAssembler
from pyspark.ml.tuning import CrossValidator, CrossValidatorModel, ParamGridBuilder

from dev.cordwood.spark import ForestModel, GbdtEstimator, MetricEvaluator

FEATURES = ["months", "monthly_fee", "support_calls", "usage_gb"]


def column(rows, name):
    return [row[0] for row in rows.select(name).collect()]


def test_a_model_file_gives_its_librarys_answers_and_saves(spark, churn_file, tmp_path):
    rows = spark.read.csv(
        str(churn_file.with_name("customers.csv")), header=True, inferSchema=True
    ).limit(3)
    model = ForestModel.fromFile(churn_file).setProbabilityCol("chances").setParams(shapCol="shap")
    scored = model.transform(rows).collect()
    xgboosts = [0.032915764, 0.21140087, 0.18403322]
    assert [row.chances[1] for row in scored] == pytest.approx(xgboosts, rel=1e-6)
    assert [sum(row.shap) for row in scored] == pytest.approx(
        [row.rawPrediction[1] for row in scored], abs=1e-5
    )

    model.save(str(tmp_path / "model"))
    loaded = ForestModel.load(str(tmp_path / "model"))
    assert type(model) is type(loaded) is ForestModel
    assert (loaded.uid, loaded.getShapCol()) == (model.uid, "shap")
    assert loaded.transform(rows).collect() == scored


def test_a_pipeline_saves_and_loads_before_and_after_fitting(customers, tmp_path):
    assembler = VectorAssembler(inputCols=FEATURES, outputCol="features", handleInvalid="keep")
    estimator = GbdtEstimator(
        loss="focal", focalAlpha=[1, 2], monotone=[-1, 0, 0, 0], rounds=1, learningRate=1, seed=3
    )
    Pipeline(stages=[assembler, estimator]).save(str(tmp_path / "pipeline"))
    pipeline = Pipeline.load(str(tmp_path / "pipeline"))
    assert pipeline.getStages()[1].extractParamMap() == estimator.extractParamMap()

    fitted = pipeline.fit(customers)
    assert fitted.stages[1].getProbabilityCol() == "probability"
    fitted.save(str(tmp_path / "fitted"))
    scored = PipelineModel.load(str(tmp_path / "fitted")).transform(customers)
    assert column(scored, "prediction") == column(customers, "label")
    assert column(scored, "probability") == column(fitted.transform(customers), "probability")


def test_a_cross_validator_picks_the_best_of_runs_that_stop_early(customers, tmp_path):
    # At a rate of 1 the first round fits these rows, so far fewer than 50 are trained.
    estimator = GbdtEstimator(
        featureCols=FEATURES,
        learningRate=1,
        maxLeaves=2,
        validationIndicatorCol="held",
        earlyStopping=1,
    )
    grid = (
        ParamGridBuilder()
        .addGrid(estimator.rounds, [50])
        .addGrid(estimator.minLeafRows, [1000, 5])
        .build()
    )
    validator = CrossValidator(
        estimator=estimator,
        estimatorParamMaps=grid,
        evaluator=MetricEvaluator(metricName="mae"),
        numFolds=2,
        seed=1,
    )
    validator.fit(customers).save(str(tmp_path / "tuned"))

    tuned = CrossValidatorModel.load(str(tmp_path / "tuned"))
    assert tuned.avgMetrics[1] < 0.05 < 0.4 < tuned.avgMetrics[0]
    assert tuned.getEvaluator().getMetricName() == "mae"
    assert tuned.bestModel.getRounds() == 0
    scored = tuned.transform(customers)
    assert scored.columns == [*customers.columns, "prediction"]
    assert column(scored, "prediction") == pytest.approx(column(customers, "label"), abs=1e-6)


def test_stages_of_the_first_release_load(spark, archive):
    rows = spark.range(0, 100, 1, 1).selectExpr("id", "id >= 40 as late")
    scored = ForestModel.load(str(archive / "forest-model-1")).transform(rows)
    evaluator = MetricEvaluator.load(str(archive / "metric-evaluator-1"))
    assert evaluator.evaluate(scored) == pytest.approx(0.24)
    estimator = GbdtEstimator.load(str(archive / "gbdt-estimator-1"))
    assert (estimator.getFeatureCols(), estimator.getSeed()) == (["id"], 7)
    assert estimator.getMaxLeaves() is None


def test_each_metric_knows_which_way_is_better():
    smaller = ["rmse", "mae", "pinball@0.9", "log-loss", "focal-loss@1"]
    larger = ["accuracy", "AUC", "auc-macro", "ndcg", "ndcg@3"]
    assert [
        name for name in smaller + larger if MetricEvaluator(metricName=name).isLargerBetter()
    ] == larger


def test_mistakes_are_named(customers, tmp_path):
    with pytest.raises(TypeError, match="no parameter 'goss'"):
        GbdtEstimator(goss=0.2)
    with pytest.raises(TypeError, match="rounds"):
        GbdtEstimator().setRounds("many")
    with pytest.raises(Exception, match="no loss 'hinge'; choose squared"):
        GbdtEstimator(loss="hinge", weightCol=None).fit(customers)
    with pytest.raises(Exception, match=r"absent\.json"):
        ForestModel.fromFile(tmp_path / "absent.json")
