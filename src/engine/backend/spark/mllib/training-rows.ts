import { quote, quoteName } from "../../../sql/spark/text.js";
import type { Field } from "../../../types/data-type.js";
import type { Expression } from "../connect/protocol/expression.js";
import type { Relation } from "../connect/protocol/relation.js";

/** Spark takes the layout from the class, but wants each of these keys. */
const VECTOR_UDT = {
  type: "udt",
  class: "org.apache.spark.ml.linalg.VectorUDT",
  pyClass: "pyspark.ml.linalg.VectorUDT",
  sqlType: "void",
};

const HOLDER = quote(
  JSON.stringify({
    type: "struct",
    fields: [{ name: "v", type: VECTOR_UDT, nullable: true, metadata: {} }],
  }),
);

const sql = (expression: string): Expression => ({ expressionString: { expression } });

/**
 * Our struct as MLlib's vector. Spark has no cast between them, and its one function for this
 * makes dense vectors and cannot be called from SQL. The JSON reader can make a sparse one, and
 * doubles pass through it exactly.
 */
function mllibVector(column: string): Expression {
  const dense = { functionName: "array_to_vector", isInternal: true };
  return {
    unresolvedFunction: {
      functionName: "if",
      arguments: [
        sql(`${column}.indices IS NULL`),
        { unresolvedFunction: { ...dense, arguments: [sql(`${column}.values`)] } },
        sql(
          `from_json(to_json(named_struct('v', ${column})), ${HOLDER}, map('mode', 'FAILFAST')).v`,
        ),
      ],
    },
  };
}

/** A query's rows as MLlib reads them: under the fields' names, with vectors of its own type. */
export function trainingRows(input: Relation, fields: readonly Field[]): Relation {
  const named = { toDf: { input, columnNames: fields.map(({ name }) => name) } };
  const expressions = fields.map(({ name, type }): Expression => {
    const expr = type.kind === "vector" ? mllibVector(quoteName(name)) : sql(quoteName(name));
    return { alias: { expr, name: [name] } };
  });
  return { project: { input: named, expressions } };
}
