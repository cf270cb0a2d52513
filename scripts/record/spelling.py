"""Spells the types and values of the conformance cases as Spark SQL, and Spark's errors as answers."""

import json

SPARK_NAMES = {
    "null": "VOID",
    "timestampNtz": "TIMESTAMP_NTZ",
    "dayTimeInterval": "INTERVAL DAY TO SECOND",
    "yearMonthInterval": "INTERVAL YEAR TO MONTH",
}


def type_sql(kind):
    if isinstance(kind, str):
        return SPARK_NAMES.get(kind, kind)
    if isinstance(kind, dict):
        return f"struct<{', '.join(f'{name}: {type_sql(t)}' for name, t in kind.items())}>"
    return f"{kind[0]}<{', '.join(map(type_sql, kind[1:]))}>"


def value_sql(value, kind):
    if value is None:
        sql = "NULL"
    elif isinstance(kind, dict):
        sql = f"struct({', '.join(value_sql(value[name], t) for name, t in kind.items())})"
    elif kind[0] == "array":
        sql = f"array({', '.join(value_sql(item, kind[1]) for item in value)})"
    elif kind[0] == "map":
        parts = (f"{value_sql(k, kind[1])}, {value_sql(v, kind[2])}" for k, v in value)
        sql = f"map({', '.join(parts)})"
    elif kind == "binary":
        sql = f"X'{value}'"
    else:
        text = value if isinstance(value, str) else json.dumps(value)
        sql = "'" + "".join(c if c.isalnum() else f"\\U{ord(c):08x}" for c in text) + "'"
    return f"CAST({sql} AS {type_sql(kind)})"


def table_sql(kinds, rows, names="abc"):
    typed = rows or [[None] * len(kinds)]
    values = ", ".join(f"({', '.join(map(value_sql, row, kinds))})" for row in typed)
    columns = ", ".join(f"`{name}`" for name in names[: len(kinds)])
    return f"(SELECT * FROM VALUES {values} AS t({columns}) LIMIT {len(rows)})"


def failure(error):
    if not error.getCondition() and "java." not in str(error):
        raise error
    return {"error": error.getCondition() or "unclassified"}
