"""Records Spark's answers to the cases in test/conformance/expressions.

Usage: SPARK_REMOTE=sc://localhost:15002 python scripts/record/expressions.py [--new] [TABLE...]

With --new, answers that are already recorded are kept. The format of the tables is described in
test/conformance/expressions/tables.ts.
"""

import json
import logging
import os
import re
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from pyspark.errors import PySparkException
from pyspark.sql import SparkSession
from spelling import failure, table_sql, value_sql

FOLDER = Path(__file__).resolve().parents[2] / "test/conformance/expressions"


def fill(sql, operands):
    """Puts operands in place of the columns a, b and c, outside quoted text."""
    names = dict(zip("abc", operands))
    return re.sub(r"'[^']*'|\b[abc]\b", lambda found: names.get(found[0], found[0]), sql)


def answer_rows(spark, sql, kinds, rows):
    """Asks for all the rows at once, and for each alone if any of them fails."""
    if not rows:
        return []
    calls = [fill(sql, map(value_sql, row, kinds)) for row in rows]
    try:
        columns = ", ".join(f"CAST({call} AS STRING) AS c{i}" for i, call in enumerate(calls))
        return list(spark.sql(f"SELECT {columns}").collect()[0])
    except PySparkException as error:
        if len(rows) == 1:
            return [failure(error)]
        return [answer_rows(spark, sql, kinds, [row])[0] for row in rows]


def answer_group(spark, sql, kinds, rows):
    try:
        return spark.sql(f"SELECT CAST({sql} AS STRING) FROM {table_sql(kinds, rows)}").collect()[0][0]
    except PySparkException as error:
        return failure(error)


def answer(spark, case, sql):
    kinds = case["types"]
    try:
        field = spark.sql(f"SELECT {sql} FROM {table_sql(kinds, [])}").schema[0]
    except PySparkException as error:
        return failure(error)
    if "groups" in case:
        values = [answer_group(spark, sql, kinds, rows) for rows in case["groups"]]
    else:
        values = answer_rows(spark, sql, kinds, case["rows"])
    return {"name": field.name, "type": field.dataType.simpleString(), "values": values}


def record(table, sessions, only_new):
    path = FOLDER / "answers" / table.name
    known = json.loads(path.read_text()) if only_new and path.exists() else {}
    asked = {}
    with ThreadPoolExecutor(4) as pool:
        for case in json.loads(table.read_text()):
            zone = case.get("timeZone", "UTC")
            if zone not in sessions:
                sessions[zone] = SparkSession.builder.remote(os.environ["SPARK_REMOTE"]).create()
                sessions[zone].conf.set("spark.sql.session.timeZone", zone)
                sessions[zone].conf.set("spark.sql.shuffle.partitions", "1")
                sessions[zone].conf.set("spark.sql.leafNodeDefaultParallelism", "1")
            for sql in case["expressions"]:
                key = f"{case['title']}: {sql}"
                asked[key] = known.get(key) or pool.submit(answer, sessions[zone], case, sql)
    lines = [
        f"  {json.dumps(key)}: {json.dumps(it if isinstance(it, dict) else it.result())}"
        for key, it in asked.items()
    ]
    path.write_text("{\n" + ",\n".join(lines) + "\n}\n")
    print(f"{table.stem}: {len(lines)} expressions", flush=True)


def main(arguments):
    logging.disable(logging.ERROR)
    names = [name for name in arguments if name != "--new"]
    tables = [FOLDER / "cases" / f"{name}.json" for name in names]
    sessions = {}
    for table in tables or sorted((FOLDER / "cases").glob("*.json")):
        record(table, sessions, "--new" in arguments)
    for session in sessions.values():
        session.stop()


if __name__ == "__main__":
    main(sys.argv[1:])
