import hashlib

from local_spark import held
from pyspark.sql import SparkSession
from serve import Job, given, serve

setup = given()
spark = SparkSession.builder.remote(setup["remote"]).getOrCreate()
orders = held(spark.read.parquet(setup["path"]))


def digest_of(rows):
    """As `digestOf` in orders/order.ts."""
    digest = hashlib.sha1()
    for number, quantity, price, paid, city, note, placed in rows:
        quarters = "" if price is None else int(price * 4)
        cells = number, quantity, quarters, int(paid), city, note, int(placed.timestamp() * 1000)
        digest.update(("|".join(map(str, cells)) + "\n").encode())
    return len(rows), digest.hexdigest()


serve(
    {
        "objects": Job(orders.collect, digest_of),
        "arrow": Job(orders.toArrow, lambda table: digest_of([row.values() for row in table.to_pylist()])),
    }
)
