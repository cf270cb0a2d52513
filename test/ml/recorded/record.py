"""Records MLlib's answers in mllib.json: SPARK_REMOTE=sc://localhost python record.py"""

import json
import math
import os
from pathlib import Path

import numpy as np
from pyspark.ml.feature import StandardScaler, VectorAssembler
from pyspark.ml.linalg import SparseVector, Vectors
from pyspark.ml.regression import LinearRegression
from pyspark.sql import SparkSession

spark = SparkSession.builder.remote(os.environ["SPARK_REMOTE"]).getOrCreate()

random = np.random.default_rng(7)
ROWS = 24
a = random.normal(3, 2, ROWS).round(2)
b = (0.6 * a + random.normal(0, 1, ROWS)).round(2)
c = random.normal(-40, 25, ROWS).round(1)
noise = random.normal(0, 0.2, ROWS).round(3)
columns = {
    "a": a,
    "b": b,
    "c": c,
    "noise": noise,
    "twiceA": 2 * a,
    "four": np.full(ROWS, 4.0),
    "zero": np.zeros(ROWS),
    "y": (5 + 1.5 * a - 2 * b + 0.05 * c + random.normal(0, 1, ROWS)).round(2),
}
columns = {name: values.tolist() for name, values in columns.items()}

PLAIN = ["a", "b", "c", "noise"]
PENALTIES = [
    {},
    {"regParam": 0.4},
    {"regParam": 0.2, "elasticNetParam": 1.0},
    {"regParam": 0.3, "elasticNetParam": 0.6},
]
cases = [
    (PLAIN, "y", {**penalty, **switches})
    for penalty in PENALTIES
    for switches in [
        {},
        {"fitIntercept": False},
        {"standardization": False},
        {"fitIntercept": False, "standardization": False},
    ]
] + [
    (PLAIN, "y", {"regParam": 50.0, "elasticNetParam": 1.0}),
    (["a", "four", "b", "zero"], "y", {}),
    (["a", "four", "b", "zero"], "y", {"fitIntercept": False}),
    (["a", "four", "b"], "y", {"regParam": 0.3, "elasticNetParam": 0.5, "standardization": False}),
    (["four"], "y", {}),
    (["a", "twiceA", "b", "zero"], "y", {}),
    (["a", "twiceA", "b"], "y", {"regParam": 0.3, "elasticNetParam": 0.5}),
    (["a", "b"], "four", {}),
    (["a", "b"], "four", {"regParam": 0.3}),
    (["a", "b"], "four", {"fitIntercept": False}),
    (["a", "b"], "zero", {"fitIntercept": False, "regParam": 0.3}),
]


def fit(features, label, params):
    rows = [(Vectors.dense([columns[f][i] for f in features]), columns[label][i]) for i in range(ROWS)]
    table = spark.createDataFrame(rows, ["features", "label"]).coalesce(1)
    model = LinearRegression(maxIter=5000, tol=1e-15, **params).fit(table)
    summary = model.summary
    return {
        "features": features,
        "label": label,
        "params": params,
        "coefficients": model.coefficients.toArray().tolist(),
        "intercept": model.intercept,
        "meanSquaredError": summary.meanSquaredError,
        "meanAbsoluteError": summary.meanAbsoluteError,
        "r2": summary.r2 if math.isfinite(summary.r2) else str(summary.r2),
    }


def plain(vector):
    if isinstance(vector, SparseVector):
        return {"size": vector.size, "indices": vector.indices.tolist(), "values": vector.values.tolist()}
    return {"values": vector.values.tolist()}


parts = [
    (1.5, Vectors.dense([2.0, 3.0, 0.0, 7.0]), True),
    (0.0, Vectors.dense([0.0, 0.0, 0.0, 7.0]), False),
    (0.0, Vectors.sparse(4, [0, 3], [-1.0, 7.0]), False),
    (-2.0, Vectors.sparse(4, [0, 3], [5.0, 7.0]), False),
    (4.0, Vectors.sparse(4, [0, 1, 3], [0.0, 6.0, 7.0]), True),
]
table = spark.createDataFrame(parts, ["x", "v", "flag"]).coalesce(1)
table = VectorAssembler(inputCols=["x", "v", "flag"], outputCol="raw").transform(table)
scalers = []
for with_mean in (False, True):
    for with_std in (False, True):
        model = StandardScaler(inputCol="raw", outputCol="out", withMean=with_mean, withStd=with_std).fit(table)
        scalers.append({
            "params": {"withMean": with_mean, "withStd": with_std},
            "mean": model.mean.toArray().tolist(),
            "std": model.std.toArray().tolist(),
            "scaled": [plain(row.out) for row in model.transform(table).collect()],
        })

recorded = {
    "spark": spark.version,
    "parts": [{"x": x, "v": plain(v), "flag": flag} for x, v, flag in parts],
    "assembled": [plain(row.raw) for row in table.collect()],
    "scalers": scalers,
    "columns": columns,
    "regressions": [fit(*case) for case in cases],
}
Path(__file__).with_name("mllib.json").write_text(json.dumps(recorded) + "\n")
