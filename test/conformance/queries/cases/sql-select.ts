import type { QueryCase } from "../query-case.js";

export const cases: Record<string, QueryCase> = {
  "no FROM": { sql: "SELECT 1, 'a' AS b, 1.50, -2L, 1e2, NULL AS n, true" },
  VALUES: { sql: "VALUES (1, 'a'), (2.5, NULL)" },
  "VALUES with names": { sql: "SELECT t.b, a FROM VALUES (1, 'x'), (2, 'y') AS t(a, b)" },
  "VALUES of uneven rows": { sql: "VALUES (1, 2), (3)" },
  "VALUES of clashing types": { sql: "VALUES (1), ('a')" },
  stars: { sql: "SELECT p.*, * FROM (SELECT id, name FROM people) p" },
  "star except": { sql: "SELECT * EXCEPT (tags, p.born, score) FROM people p" },
  "star of no table": { sql: "SELECT q.* FROM people" },
  "struct fields and stars": {
    sql: "SELECT s.id, t.s.name, s.* FROM (SELECT struct(id, name) s FROM people) t",
  },
  "struct of a star": { sql: "SELECT struct(*) AS s FROM (SELECT id, name FROM people)" },
  "letter case": { sql: "SELECT ID, P.Name FROM PEOPLE p" },
  "a name twice": { sql: "SELECT id, id FROM people ORDER BY id", ordered: true },
  "lateral aliases": { sql: "SELECT id + 1 AS a, a * 2 AS b, a + b AS c FROM people" },
  "a column wins over an alias": { sql: "SELECT id + 10 AS age, age + 1 AS b FROM people" },
  "an alias of a random number": {
    sql: "SELECT count(*) FROM (SELECT rand() AS r, r AS s FROM people) WHERE r = s",
  },
  "lateral aliases of aggregates": {
    sql: "SELECT city, count(*) AS n, n * 2 AS m FROM people GROUP BY city",
  },
  "an alias inside an aggregate": { sql: "SELECT 1 AS k, sum(k) FROM people" },
  "an alias in WHERE": { sql: "SELECT id AS k FROM people WHERE k > 1" },
  "an aggregate in WHERE": { sql: "SELECT id FROM people WHERE sum(id) > 1" },
  "WHERE that is no condition": { sql: "SELECT id FROM people WHERE id" },
  "group by position": { sql: "SELECT age % 2, city, count(*) FROM people GROUP BY 1, 2" },
  "group by alias": { sql: "SELECT age % 2 AS odd, sum(id) FROM people GROUP BY odd" },
  "group by all": { sql: "SELECT city, age > 20 AS old, max(id) FROM people GROUP BY ALL" },
  "group by a position out of range": { sql: "SELECT city FROM people GROUP BY 2" },
  "group by the position of an aggregate": { sql: "SELECT count(*) FROM people GROUP BY 1" },
  "an ungrouped column": { sql: "SELECT name, count(*) FROM people GROUP BY city" },
  "a column beside an aggregate": { sql: "SELECT name, count(*) FROM people" },
  rollup: {
    sql: "SELECT city, age, count(*), grouping(city) AS g FROM people GROUP BY ROLLUP (city, age)",
  },
  "with cube": { sql: "SELECT city, age, sum(age) FROM people GROUP BY city, age WITH CUBE" },
  "grouping sets": {
    sql: "SELECT city, age, count(*) FROM people GROUP BY GROUPING SETS ((city, age), city, ())",
  },
  "keys beside subtotals": {
    sql: "SELECT city, age, id, count(*) FROM people GROUP BY city, ROLLUP ((age, id))",
  },
  having: { sql: "SELECT city FROM people GROUP BY city HAVING count(*) > 1 AND city < 'Z'" },
  "having an alias": {
    sql: "SELECT city, sum(age) AS age FROM people GROUP BY city HAVING age > 40 AND min(age) < 10",
  },
  "having a key before an alias": {
    sql: "SELECT sum(id) AS age FROM people GROUP BY age HAVING age > 20",
  },
  "having without groups": { sql: "SELECT 1 AS one FROM people HAVING count(*) > 3" },
  "order by position and alias": {
    sql: "SELECT name, -id AS id FROM people ORDER BY id, 1",
    ordered: true,
  },
  "order by an input column": {
    sql: "SELECT name FROM people p ORDER BY age DESC NULLS FIRST, p.id",
    ordered: true,
  },
  "order by an aggregate": {
    sql: "SELECT city FROM people GROUP BY city ORDER BY sum(id) DESC, city",
    ordered: true,
  },
  "order by a window": {
    sql: "SELECT id FROM people ORDER BY row_number() OVER (ORDER BY id DESC)",
    ordered: true,
  },
  "order by all": { sql: "SELECT city, id FROM people ORDER BY ALL DESC", ordered: true },
  "order by a position out of range": { sql: "SELECT id FROM people ORDER BY 0" },
  distinct: {
    sql: "SELECT DISTINCT age + 1 AS a, p.city FROM people p ORDER BY a, p.city",
    ordered: true,
  },
  "distinct, ordered by what is gone": { sql: "SELECT DISTINCT city FROM people ORDER BY age" },
  "limit and offset": {
    sql: "SELECT id FROM people ORDER BY id DESC LIMIT 2 OFFSET 1",
    ordered: true,
  },
  "a negative limit": { sql: "SELECT id FROM people LIMIT -1" },
  "aggregate clauses": {
    sql: "SELECT count(DISTINCT age) a, sum(id) FILTER (WHERE age > 20) b, percentile_cont(0.25) WITHIN GROUP (ORDER BY id DESC) c, percentile_disc(0.5) WITHIN GROUP (ORDER BY id DESC) d FROM people",
  },
  "named windows": {
    sql: "SELECT id, sum(id) OVER w AS s, rank() OVER v AS r FROM people WINDOW w AS (PARTITION BY city ORDER BY id ROWS 1 PRECEDING), v AS (ORDER BY age)",
  },
  "a window over groups": {
    sql: "SELECT city, sum(count(*)) OVER (ORDER BY city) AS s FROM people GROUP BY city HAVING count(*) > 1",
  },
  "ignore nulls": {
    sql: "SELECT id, lag(age) IGNORE NULLS OVER (ORDER BY id) AS a, last(score) IGNORE NULLS OVER (ORDER BY id) AS b FROM people",
  },
  "a generator": { sql: "SELECT id, explode(tags) FROM people" },
  "a generator with names": {
    sql: "SELECT id, posexplode(tags) AS (i, tag) FROM people ORDER BY id, i",
    ordered: true,
  },
  "a generator over groups": {
    sql: "SELECT city, explode(array(min(id), max(id))) AS e FROM people GROUP BY city",
  },
  "a generator with too few names": { sql: "SELECT posexplode(tags) AS t FROM people" },
  lambdas: { sql: "SELECT transform(tags, (t, i) -> concat(t, i, id)) AS x FROM people" },
  "hints and comments": {
    sql: "SELECT /*+ BROADCAST(people) */ id /* a /* b */ */ FROM people; -- end",
  },
  "FROM first": { sql: "FROM people SELECT id WHERE id < 3" },
  precedence: {
    sql: "SELECT 1 + 2 * 3 - -4 AS a, 1 ^ 3 & 2 AS b, NOT 1 = 2 AND 3 BETWEEN 1 AND 4 OR false AS c, 7 DIV 2 * 2 AS d, 1 << 2 + 1 AS e",
  },
  strings: {
    sql: "SELECT 'a\\tb' 'c' AS a, r'a\\t' AS b, \"q\"\"\" AS c, '\\u00e9\\101\\%' AS d, hex(X'a0b') AS e",
  },
  times: {
    sql: "SELECT DATE '2024-2-29' AS a, TIMESTAMP '2024-01-02 03:04:05.123456' AS b, DATE '2024-01-31' + INTERVAL '1-1' YEAR TO MONTH AS c, TIMESTAMP_NTZ '2024-01-01' - INTERVAL 1 DAY -2 HOURS AS d, INTERVAL -'1 02:03:04.5' DAY TO SECOND AS e",
  },
  "a day that is not": { sql: "SELECT DATE '2023-02-29'" },
  "worded calls": {
    sql: "SELECT trim(LEADING 'x' FROM 'xax') a, trim('x', 'xax') b, substring('hello' FROM 2 FOR 2) c, position('l' IN 'hello') d, overlay('hello' PLACING 'X' FROM 2) e, extract(YEAR FROM born) f, timestampdiff(DAY, born, DATE '2024-01-01') g FROM people",
  },
  predicates: {
    sql: "SELECT name LIKE ANY ('A%', '%y') a, name NOT ILIKE 'a%' b, age IS DISTINCT FROM 36 c, (id, age) IN ((1, 36), (3, 8)) d, CASE age WHEN 36 THEN 'x' END e FROM people WHERE age IS NOT NULL",
  },
  "no such column": { sql: "SELECT nmae FROM people" },
  "no such table": { sql: "SELECT * FROM peeple" },
  "no such function": { sql: "SELECT lenght(name) FROM people" },
  "a syntax error": { sql: "SELECT id FROM people WHERE id = = 1" },
};
