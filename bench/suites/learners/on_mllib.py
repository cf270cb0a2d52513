from local_spark import held, jvm_pid, local_spark
from pyspark.ml import classification, clustering, evaluation, regression
from pyspark.ml.feature import VectorAssembler
from serve import Job, given, serve

p = given()
spark = local_spark(p["threads"])


def read(path):
    """The vectors are made before the clock starts."""
    assembler = VectorAssembler(inputCols=p["features"], outputCol="features")
    points = assembler.transform(spark.read.parquet(path)).select("features", "amount", "label")
    return held(points.repartition(p["threads"]))


train, test = read(p["train"]), read(p["test"])
rmse = evaluation.RegressionEvaluator(labelCol="amount")
accuracy = evaluation.MulticlassClassificationEvaluator(metricName="accuracy")


def regressor(kind, **parameters):
    learner = kind(labelCol="amount", **parameters)
    return Job(lambda: learner.fit(train), lambda model: rmse.evaluate(model.transform(test)))


def classifier(kind, **parameters):
    learner = kind(**parameters)
    return Job(lambda: learner.fit(train), lambda model: 1 - accuracy.evaluate(model.transform(test)))


one = dict(maxDepth=p["treeDepth"], maxBins=p["bins"], seed=0)
forest = lambda subset: dict(**one, numTrees=p["trees"], featureSubsetStrategy=str(p[subset]))
boosting = dict(maxDepth=p["boostedDepth"], maxBins=p["bins"], maxIter=p["boostingRounds"], seed=0)
means = clustering.KMeans(k=p["k"], maxIter=p["lloydSteps"], tol=0.0, seed=0)

serve(
    {
        "linear": regressor(regression.LinearRegression),
        "logistic": classifier(classification.LogisticRegression, regParam=p["regParam"]),
        "kmeans": Job(lambda: means.fit(train), lambda model: model.summary.trainingCost / train.count()),
        "treeClassifier": classifier(classification.DecisionTreeClassifier, **one),
        "treeRegressor": regressor(regression.DecisionTreeRegressor, **one),
        "forestClassifier": classifier(classification.RandomForestClassifier, **forest("classFeatures")),
        "forestRegressor": regressor(regression.RandomForestRegressor, **forest("numberFeatures")),
        "boostedClassifier": classifier(classification.GBTClassifier, **boosting),
        "boostedRegressor": regressor(regression.GBTRegressor, **boosting),
    },
    [jvm_pid(spark)],
)
