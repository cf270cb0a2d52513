import { AnalysisError } from "../errors/errors.js";
import type { Expression } from "../plan/expression.js";
import type { Relation } from "../plan/relation.js";
import { type DataType, structOf } from "../types/data-type.js";
import { dataType, fields } from "./data-types.js";
import { expression, value } from "./operators.js";
import { type Grammar, Parser, type Surroundings } from "./parser.js";
import { query } from "./queries.js";
import { namedExpression } from "./rows.js";

const queryGrammar: Grammar = { expression, value, query };
const loneGrammar: Grammar = {
  ...queryGrammar,
  query: (parser) => parser.unsupported("A subquery outside a query"),
};

function parseWhole<A>(text: string, rule: (parser: Parser) => A, around?: Surroundings): A {
  if (typeof text !== "string") {
    throw new AnalysisError({ message: `Expected SQL text, but got ${typeof text}.` });
  }
  const parser = new Parser(text, around === undefined ? loneGrammar : queryGrammar, around);
  const result = rule(parser);
  if (parser.peek().kind !== "end") parser.expected("the end");
  parser.parameters.requireAllUsed();
  return result;
}

/** A query in Spark's SQL. */
export const parseQuery = (text: string, around: Surroundings): Relation =>
  parseWhole(
    text,
    (parser) => {
      const body = parser.query();
      while (parser.sees(";")) parser.next();
      return { kind: "statement", inputs: [...parser.namedTables, body] };
    },
    around,
  );

/** An expression in Spark's SQL, which may end in an alias. */
export const parseExpression = (text: string): Expression => parseWhole(text, namedExpression);

/** A type in Spark's SQL, such as `ARRAY<INT>`. */
export const parseDataType = (text: string): DataType => parseWhole(text, dataType);

/** A schema such as `a INT, b STRING` as a struct, or else a type, as `from_json` takes either. */
export const parseSchema = (text: string): DataType =>
  parseWhole(text, (parser) => {
    const isType =
      parser.peek(1).kind === "end" ||
      ["<", "<>", "("].includes(parser.peek(1).key) ||
      (parser.sees("INTERVAL") && parser.peek(2).key === "TO");
    return isType ? dataType(parser) : structOf(fields(parser));
  });
