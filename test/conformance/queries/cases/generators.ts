import { UntypedColumn } from "../../../../src/engine/api/column.js";
import { parseExpression } from "../../../../src/engine/parser/parse.js";
import type { QueryCase } from "../query-case.js";

const MAP = "CASE WHEN id > 4 THEN map(id, name, 0, city) WHEN id > 2 THEN map() END";
const STRUCTS = "transform(tags, (t, i) -> if(t IS NULL, NULL, named_struct('t', t, 'i', i)))";

const selections = [
  "explode_outer(tags)",
  "posexplode(tags)",
  "posexplode_outer(tags)",
  `explode(${MAP})`,
  `explode_outer(${MAP})`,
  `posexplode(${MAP})`,
  `posexplode_outer(${MAP})`,
  `inline(${STRUCTS})`,
  `inline_outer(${STRUCTS})`,
  "inline(array(struct(name)))",
  "inline(tags)",
  "stack(2, name, age, city)",
  "stack(3, age)",
  "stack(0, age)",
  "stack(2, age, tags)",
  "json_tuple(to_json(struct(name, score, tags)), 'name', 'score', 'tags', 'none')",
  `json_tuple(elt(id, '{"k":1.50,"k":2e7}', '{"k":1,"k":null}', '[1]', 'x', NULL, '{"ada":"é"}'), 'k', name)`,
];

export const cases: Record<string, QueryCase> = Object.fromEntries(
  selections.map((text) => [
    text,
    {
      sql: `SELECT id, ${text} FROM people`,
      api: ({ people }) => people.select("id", new UntypedColumn(parseExpression(text))),
    },
  ]),
);
