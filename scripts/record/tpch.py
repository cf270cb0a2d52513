"""Records Spark's answers to the TPC-H queries of bench/tpch, on the rows that the tests generate.

Usage: SPARK_REMOTE=... python scripts/record/tpch.py
"""

import json
import logging

from pyspark.sql import SparkSession
from pyspark.sql import functions as F
from queries import ROOT, answer, from_node

PRINT_INPUT = """
const { sqlQueries } = await import("./bench/tpch/sql-queries.ts");
const { generate } = await import("./bench/tpch/generate.ts");
console.log(JSON.stringify({ queries: sqlQueries, tables: generate(2000) }));
"""
MONEY = ("acctbal", "supplycost", "totalprice", "quantity", "extendedprice", "discount", "tax")


def typed(name, value):
    if name.endswith("date"):
        return F.col(name).substr(1, 10).cast("date").alias(name)
    if name.endswith(MONEY):
        return F.col(name).cast("decimal(15,2)")
    return F.col(name).cast("int" if isinstance(value, int) else "string")


def main():
    logging.disable(logging.ERROR)
    spark = SparkSession.builder.getOrCreate()
    given = from_node(PRINT_INPUT)
    for name, rows in given["tables"].items():
        table = spark.createDataFrame(rows).select(*(typed(*cell) for cell in rows[0].items()))
        table.createOrReplaceTempView(name)
    lines = [f"  {json.dumps(answer(spark, {}, {'sql': sql}))}" for sql in given["queries"]]
    (ROOT / "test/conformance/tpch/answers/tpch.json").write_text("[\n" + ",\n".join(lines) + "\n]\n")
    spark.stop()


if __name__ == "__main__":
    main()
