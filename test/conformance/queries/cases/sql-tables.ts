import type { QueryCase } from "../query-case.js";

export const cases: Record<string, QueryCase> = {
  "comma join": {
    sql: "SELECT name, item FROM people p, orders o WHERE p.id = o.id AND amount > 2",
  },
  "a join key in every alternative": {
    sql: "SELECT name, item FROM people p, orders o WHERE (p.id = o.id AND amount * 2 > 8) OR (p.id = o.id AND age = 52) OR (p.id = o.id AND p.id + 2 = amount)",
  },
  "a join key in one alternative": {
    sql: "SELECT name, item FROM people p, orders o WHERE (p.id = o.id AND amount > 4) OR age = amount + 2",
  },
  "outer joins": {
    sql: "SELECT p.id, o.id, n.id FROM people p FULL JOIN orders o ON p.id = o.id LEFT OUTER JOIN nobody n ON n.id = o.id",
  },
  "a comma before a right join": {
    sql: "SELECT count(*) FROM people p, people q RIGHT JOIN orders o ON q.id = o.id",
  },
  using: { sql: "SELECT id, p.id, o.id, item FROM people p FULL JOIN orders o USING (id)" },
  "stars after using": {
    sql: "SELECT *, o.* FROM (SELECT name, id FROM people) p JOIN orders o USING (id)",
  },
  "using twice": {
    sql: "SELECT id, q.name FROM people p JOIN orders USING (id) JOIN people q USING (id)",
  },
  "natural join": { sql: "SELECT id, item FROM people NATURAL JOIN orders" },
  "semi join": { sql: "SELECT * FROM orders LEFT SEMI JOIN people USING (id)" },
  "anti join": { sql: "SELECT name FROM people p ANTI JOIN orders o ON p.id = o.id" },
  "joins in parentheses": {
    sql: "SELECT p.id, q.id FROM people p LEFT JOIN (orders o JOIN people q ON o.amount = q.id) ON p.id = o.id",
  },
  "an ambiguous name": { sql: "SELECT id FROM people, orders" },
  "common tables": {
    sql: "WITH a(k) AS (SELECT id FROM people), b AS (SELECT k + 1 AS k FROM a) SELECT * FROM a JOIN b ON a.k = b.k",
  },
  "a common table hides a view": {
    sql: "WITH people AS (SELECT max(id) AS id FROM people) SELECT * FROM (WITH people AS (SELECT id + 1 AS id FROM people) TABLE people), people",
  },
  "a common table twice": { sql: "WITH a AS (SELECT 1), a AS (SELECT 2) SELECT 1" },
  "intersect binds first": {
    sql: "SELECT 1 AS x UNION ALL SELECT id FROM people INTERSECT SELECT id FROM orders ORDER BY x DESC LIMIT 3",
    ordered: true,
  },
  "except all": {
    sql: "(SELECT id FROM orders) EXCEPT ALL (SELECT id FROM people ORDER BY id LIMIT 2)",
  },
  "a union of two widths": { sql: "SELECT 1 UNION SELECT 1, 2" },
  ranges: { sql: "SELECT * FROM range(2), range(10, 1, -4) r(n)" },
  "a generator as a table": { sql: "SELECT * FROM explode(array(1, 2)) t(n)" },
  "a lateral generator": { sql: "SELECT id, e.tag FROM people, LATERAL explode(tags) e(tag)" },
  "lateral views": {
    sql: "SELECT id, a.tag, i FROM people LATERAL VIEW OUTER explode(tags) a AS tag LATERAL VIEW posexplode(array(1, 2)) b AS i, n",
  },
  pivot: {
    sql: "SELECT * FROM (SELECT id, item, amount FROM orders) PIVOT (sum(amount) FOR item IN ('tea', 'jam' AS j))",
  },
  unpivot: {
    sql: "SELECT * FROM (SELECT name, id, age FROM people) UNPIVOT (v FOR k IN (id AS i, age))",
  },
};
