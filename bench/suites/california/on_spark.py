import json
import os
import sys

from local_spark import jvm_pid, local_spark
from pyspark.ml import Pipeline
from pyspark.ml.feature import StandardScaler, VectorAssembler
from pyspark.ml.regression import LinearRegression
from pyspark.sql import functions as F
from serve import peak_bytes

NAMES = "longitude latitude age rooms bedrooms population households income value".split()

spark = local_spark(int(sys.argv[2]))
blocks = spark.read.csv(sys.argv[1], schema=", ".join(f"{name} float" for name in NAMES)).cache()
rows = blocks.count()
ages = blocks.groupBy("age").count().orderBy(F.desc("age")).take(5)

ratios = {
    "rooms_per_household": blocks.rooms / blocks.households,
    "population_per_household": blocks.population / blocks.households,
    "bedrooms_per_room": blocks.bedrooms / blocks.rooms,
}
prepared = blocks.withColumns({"label": blocks.value / 100_000, **ratios})
inputs = ["bedrooms", "population", "households", "income", *ratios]
stages = [
    VectorAssembler(inputCols=inputs, outputCol="raw"),
    StandardScaler(inputCol="raw", outputCol="features"),
]
scaled = Pipeline(stages=stages).fit(prepared).transform(prepared).select("label", "features")
scaled.show(2)

train, test = scaled.randomSplit([0.8, 0.2], seed=123)
model = LinearRegression(maxIter=10, regParam=0.3, elasticNetParam=0.8).fit(train)

print(model.coefficients, model.intercept, model.summary.r2)
model.transform(test).select("prediction", "label").show(5)
counts = [rows, *(age["count"] for age in ages)]
rmse = model.summary.rootMeanSquaredError
print(json.dumps([peak_bytes([os.getpid(), jvm_pid(spark)]), counts, rmse]))
