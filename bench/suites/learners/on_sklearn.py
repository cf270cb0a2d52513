import numpy as np
import pandas as pd
import sklearn
from serve import Job, given, serve
from sklearn import cluster, ensemble, linear_model, metrics, tree

p = given()
sklearn.set_config(assume_finite=True)


def read(path):
    frame = pd.read_parquet(path)
    features = np.ascontiguousarray(frame[p["features"]])
    return features, frame["amount"].to_numpy(copy=True), frame["label"].to_numpy(np.int8)


X, amount, label = read(p["train"])
test, test_amount, test_label = read(p["test"])
# The trees work on columns of 32-bit floats, and would convert the rows themselves.
columns = np.asfortranarray(X, np.float32)


def regressor(learner, rows=X):
    rmse = lambda model: metrics.root_mean_squared_error(test_amount, model.predict(test))
    return Job(lambda: learner.fit(rows, amount), rmse)


def classifier(learner, rows=X):
    return Job(lambda: learner.fit(rows, label), lambda model: 1 - model.score(test, test_label))


one = dict(max_depth=p["treeDepth"], random_state=0)
forest = dict(**one, n_estimators=p["trees"], n_jobs=p["threads"])
boosting = dict(
    max_depth=p["boostedDepth"],
    max_leaf_nodes=None,
    max_iter=p["boostingRounds"],
    max_bins=p["bins"],
    early_stopping=False,
    random_state=0,
)
means = cluster.KMeans(p["k"], n_init=1, max_iter=p["lloydSteps"], tol=0, random_state=0)

serve(
    {
        "linear": regressor(linear_model.LinearRegression()),
        "logistic": classifier(linear_model.LogisticRegression(C=1 / (len(X) * p["regParam"]))),
        "kmeans": Job(lambda: means.fit(X), lambda model: model.inertia_ / len(X)),
        "treeClassifier": classifier(tree.DecisionTreeClassifier(**one), columns),
        "treeRegressor": regressor(tree.DecisionTreeRegressor(**one), columns),
        "forestClassifier": classifier(
            ensemble.RandomForestClassifier(**forest, max_features=p["classFeatures"]), columns
        ),
        "forestRegressor": regressor(
            ensemble.RandomForestRegressor(**forest, max_features=p["numberFeatures"]), columns
        ),
        "boostedClassifier": classifier(ensemble.HistGradientBoostingClassifier(**boosting)),
        "boostedRegressor": regressor(ensemble.HistGradientBoostingRegressor(**boosting)),
    }
)
