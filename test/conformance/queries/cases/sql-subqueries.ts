import type { QueryCase } from "../query-case.js";

export const cases: Record<string, QueryCase> = {
  scalar: {
    sql: "SELECT id, (SELECT max(amount) FROM orders) FROM people WHERE id > (SELECT min(id) FROM orders)",
  },
  "scalar of no rows": { sql: "SELECT (SELECT id FROM nobody) AS x" },
  "scalar of many rows": { sql: "SELECT (SELECT id FROM people) AS x" },
  "scalar of two columns": { sql: "SELECT (SELECT 1, 2)" },
  "a correlated count": {
    sql: "SELECT name, (SELECT count(*) FROM orders o WHERE o.id = p.id) AS n FROM people p",
  },
  "correlated by a computed column": {
    sql: "SELECT k FROM (SELECT id + 1 AS k FROM people) WHERE 4 < (SELECT sum(amount) FROM orders WHERE id = k - 1)",
  },
  "a table within itself": {
    sql: "SELECT id FROM people p WHERE age = (SELECT max(age) FROM people WHERE city = p.city)",
  },
  exists: {
    sql: "SELECT id FROM people p WHERE EXISTS (SELECT * FROM orders WHERE id = p.id) AND NOT EXISTS (SELECT 1 FROM orders WHERE amount = p.id AND id <> p.id)",
  },
  "exists under OR": {
    sql: "SELECT id FROM people p WHERE age < 10 OR EXISTS (SELECT 1 FROM orders WHERE id = p.id)",
  },
  in: {
    sql: "SELECT id FROM people WHERE id IN (SELECT orderId - 9 FROM orders WHERE item = 'tea')",
  },
  "not in, with a null": { sql: "SELECT id FROM people WHERE id NOT IN (SELECT id FROM orders)" },
  "not in no rows": { sql: "SELECT id FROM people WHERE age NOT IN (SELECT id FROM nobody)" },
  "correlated in": {
    sql: "SELECT id FROM people p WHERE 5 IN (SELECT amount FROM orders WHERE id = p.id)",
  },
  "in of rows": {
    sql: "SELECT id FROM people WHERE (id, id + 2) IN (SELECT id, amount FROM orders)",
  },
  "not in of rows": {
    sql: "SELECT id FROM people WHERE (id, id + 2) NOT IN (SELECT id, amount FROM orders)",
  },
  "in of the wrong width": { sql: "SELECT 1 IN (SELECT 1, 2)" },
  "in HAVING": {
    sql: "SELECT id FROM orders o GROUP BY id HAVING sum(amount) > (SELECT min(age) FROM people) OR EXISTS (SELECT 1 FROM people WHERE age = o.id + 2)",
  },
  "inside an aggregate": { sql: "SELECT sum(id * (SELECT count(*) FROM orders)) AS s FROM people" },
  "inside a function": {
    sql: "SELECT round((SELECT avg(pay) FROM people) / 7, 1) AS r, (SELECT 2) BETWEEN 1 AND 3 AS b",
  },
  "in an outer join": {
    sql: "SELECT p.id, item FROM people p LEFT JOIN orders o ON p.id = o.id AND amount IN (SELECT id FROM people WHERE id > 3)",
  },
  nested: {
    sql: "SELECT id FROM people p WHERE id IN (SELECT id FROM orders o WHERE amount >= (SELECT avg(amount) FROM orders WHERE item = o.item))",
  },
  "of a common table": {
    sql: "WITH t AS (SELECT id, sum(amount) s FROM orders GROUP BY id) SELECT id FROM t WHERE s = (SELECT max(s) FROM t)",
  },
  "a union in parentheses": {
    sql: "SELECT id FROM people WHERE id IN ((SELECT 1) UNION (SELECT 2))",
  },
  "a derived table sees no neighbour": { sql: "SELECT * FROM people p, (SELECT p.id) q" },
};
