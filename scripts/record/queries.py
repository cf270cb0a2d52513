"""Records Spark's answers to the cases in test/conformance/queries.

Usage: SPARK_REMOTE=... python scripts/record/queries.py [FILE...]

The format of the cases is described in test/conformance/queries/query-case.ts.
"""

import json
import logging
import subprocess
import sys
from pathlib import Path

from pyspark.errors import PySparkException
from pyspark.sql import SparkSession, Window
from pyspark.sql import functions as F
from spelling import failure, table_sql

ROOT = Path(__file__).resolve().parents[2]
FOLDER = ROOT / "test/conformance/queries"
PRINT_CASES = """
const { loadCases } = await import("./test/conformance/queries/query-case.ts");
console.log(JSON.stringify(await loadCases()));
"""


def from_node(script):
    """What a script prints as JSON. It may import the repository's TypeScript."""
    command = ["node", "--import", "tsx", "--input-type=module", "-e", script]
    return json.loads(subprocess.check_output(command, cwd=ROOT))


def answer(spark, tables, case):
    try:
        scope = {**tables, "F": F, "Window": Window}
        frame = eval(case["pyspark"], scope) if "pyspark" in case else spark.sql(case["sql"])
        columns = [f"{each.name}: {each.dataType.simpleString().lower()}" for each in frame.schema]
        names = [f"c{i}" for i in range(len(columns))]
        cells = frame.toDF(*names).select(*(F.col(name).cast("string") for name in names))
        return {"columns": columns, "rows": [list(row) for row in cells.collect()]}
    except PySparkException as error:
        return failure(error)


def main(wanted):
    logging.disable(logging.ERROR)
    spark = SparkSession.builder.config("spark.sql.session.timeZone", "UTC").getOrCreate()
    tables = {}
    for name, table in json.loads((FOLDER / "tables.json").read_text()).items():
        kinds, names = list(table["columns"].values()), list(table["columns"])
        tables[name] = spark.sql(f"SELECT * FROM {table_sql(kinds, table['rows'], names)}")
        tables[name].createOrReplaceTempView(name)

    for file in from_node(PRINT_CASES):
        if wanted and file["name"] not in wanted:
            continue
        lines = [
            f"  {json.dumps(title)}: {json.dumps(answer(spark, tables, case))}"
            for title, case in file["cases"].items()
        ]
        (FOLDER / "answers" / f"{file['name']}.json").write_text("{\n" + ",\n".join(lines) + "\n}\n")
        print(f"{file['name']}: {len(lines)} queries", flush=True)
    spark.stop()


if __name__ == "__main__":
    main(sys.argv[1:])
