"""Classic PySpark in local mode, set up for one machine."""

import os

from pyspark.sql import SparkSession


def local_spark(threads):
    os.environ["SPARK_LOCAL_IP"] = "127.0.0.1"
    spark = (
        SparkSession.builder.master(f"local[{threads}]")
        .config("spark.driver.memory", "6g")
        .config("spark.driver.extraJavaOptions", "-XX:+UseParallelGC -Xss16m")
        .config("spark.sql.shuffle.partitions", threads)
        .config("spark.sql.autoBroadcastJoinThreshold", "100m")
        .config("spark.sql.session.timeZone", "UTC")
        .config("spark.serializer", "org.apache.spark.serializer.KryoSerializer")
        .config("spark.ui.enabled", "false")
        .config("spark.ui.showConsoleProgress", "false")
        .getOrCreate()
    )
    spark.sparkContext.setLogLevel("ERROR")
    return spark


def jvm_pid(spark):
    return spark.sparkContext._gateway.proc.pid


def held(frame):
    frame.cache().count()
    return frame
