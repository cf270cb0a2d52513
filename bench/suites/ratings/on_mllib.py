from local_spark import held, jvm_pid, local_spark
from pyspark.ml.evaluation import RegressionEvaluator
from pyspark.ml.recommendation import ALS
from serve import Job, given, serve

setup = given()
threads = setup["threads"]
spark = local_spark(threads)
train = held(spark.read.parquet(setup["train"]).repartition(threads))
test = spark.read.parquet(setup["test"])
learner = ALS(numUserBlocks=threads, numItemBlocks=threads, seed=0)
rmse = RegressionEvaluator(labelCol="rating")

als = Job(lambda: learner.fit(train), lambda model: rmse.evaluate(model.transform(test)))
serve({"als": als}, [jvm_pid(spark)])
