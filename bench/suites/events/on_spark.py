from local_spark import held, jvm_pid, local_spark
from pyspark.sql import Window
from pyspark.sql import functions as F
from serve import Job, given, serve

setup = given()
spark = local_spark(setup["threads"])
events = held(spark.read.parquet(setup["events"]))
users = held(spark.read.parquet(setup["users"]))
totals = F.count("*"), F.sum("price")


def filtered():
    wanted = (events.quantity < 20) & (events.price > 50_000) & (events.city != "city-7")
    return events.filter(wanted).agg(F.count("*"), F.sum(events.price * events.quantity))


def ranked():
    place = F.rank().over(Window.partitionBy("user").orderBy(F.desc("price")))
    return events.withColumn("place", place).filter("place <= 3").agg(*totals)


def from_csv():
    rows = spark.read.csv(setup["csv"], schema=events.schema, header=True)
    greatest = map(F.max, ["id", "user", "shop"])
    return rows.groupBy("city").agg(*greatest, F.sum("quantity"), F.sum("price"))


def sort():
    """Spark sorts every row, and is spared keeping them."""
    ordered = events.orderBy("price")
    ordered.write.format("noop").mode("overwrite").save()
    return ordered


def query(frame):
    return Job(
        lambda: frame().toArrow(),
        lambda table: list(zip(*(column.to_pylist() for column in table.columns))),
    )


serve(
    {
        "filter": query(filtered),
        "group": query(lambda: events.groupBy("city", "shop").agg(F.sum("quantity"), F.avg("price"))),
        "join": query(lambda: events.join(users, "user").groupBy("country").agg(*totals)),
        "sort": Job(sort, lambda rows: rows.select("price").toArrow()[0].to_numpy()[::1000].tolist()),
        "window": query(ranked),
        "csv": query(from_csv),
    },
    [jvm_pid(spark)],
)
