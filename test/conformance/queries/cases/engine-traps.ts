// Places where DuckDB's own answer is not Spark's, one case for each known kind.
import type { QueryCase } from "../query-case.js";

const expressions = String.raw`
1 / 0
1.0D / 0
1 div 0
1 % 0
7.5 div 2
CAST(1 AS DECIMAL(10,2)) / CAST(3 AS DECIMAL(10,2))
CAST(1.5 AS DECIMAL(38,10)) * CAST(1.0000005 AS DECIMAL(38,10))
CAST(2.7D AS INT), CAST(-2.5 AS INT)
CAST('1.5' AS INT)
try_cast('1.5' AS INT)
CAST('0x10' AS INT)
CAST(1.23456 AS DECIMAL)
CAST(1e10 AS STRING), CAST(0.0001D AS STRING)
CAST(double('nan') AS STRING), CAST(double('inf') AS STRING)
CAST(named_struct('a', 1, 'b', 'x') AS STRING)
CAST('2024' AS DATE)
CAST(TIMESTAMP '2024-01-01 00:00:01.9' AS BIGINT)
'1' + 1, '10' > 9
round(1.005D, 2), round(2.5D)
floor(2.7D)
log(100), ln(0)
sqrt(-1), acos(2)
2 ^ 3
shiftleft(-1, 1)
isnan(NULL)
array(10, 20, 30)[1]
array(10)[1]
element_at(array(10), 0)
slice(array(1, 2, 3, 4), 2, 2)
array_position(array(1), 2)
array_contains(array(1, NULL), 2), arrays_overlap(array(1, NULL), array(2))
array_distinct(array(1, 2, NULL, 1, 3))
sort_array(array(2, NULL, 1)), array_sort(array(2, NULL, 1))
array_append(CAST(NULL AS ARRAY<INT>), 1)
concat(array(1), CAST(NULL AS ARRAY<INT>)), flatten(array(array(1), NULL))
transform(array(10, 20), (x, i) -> x + i)
sequence(3, 1)
concat('a', NULL)
concat_ws(',', array('a', 'b'), NULL)
split('a1b', '[0-9]'), split('a1b1', '[0-9]'), split('a1b1c', '[0-9]', 2)
substring('hello', 0, 2), substring('hello', -3, 2)
substring('hello', 3, -1), left('hello', -1)
regexp_replace('aaa', 'a', 'b')
regexp_replace('ab', '(a)', '$1$1')
regexp_extract('ab', '(a)b')
'abc' RLIKE 'b'
'a_b' LIKE 'a\\_b', 'axb' LIKE 'a\\_b'
length('a\nb')
upper('ß')
length(trim('\u00a0a '))
lpad('a', 3, '')
levenshtein('é', 'e')
dayofweek(DATE '2009-07-30'), weekday(DATE '2009-07-30'), dayname(DATE '2009-07-30')
date_format(DATE '2009-07-30', 'yyyy-MM-dd')
DATE '2009-01-31' + INTERVAL 1 MONTH
CAST(DATE '2009-07-31' - DATE '2009-07-30' AS INT)
datediff('2009-07-31', '2009-07-30')
timestampdiff(MONTH, DATE '2024-01-31', DATE '2024-02-01'), timestampdiff(MONTH, DATE '2024-01-31', DATE '2024-02-29')
extract(SECOND FROM TIMESTAMP '2024-01-01 00:00:01.5')
TIMESTAMP '2024-01-01 00:00:00+02'
hash(1)
get_json_object('{"a":"b"}', '$.a')
to_json(named_struct('a', 1, 'b', NULL))
7 / 2, -7 div 2, -7 % 3
2147483647 + 1
greatest(1, NULL), least(1, NULL)
double('nan') = double('nan'), double('nan') > double('inf')
map('a', 1)['b'] AS missing`;

const over = (aggregates: string, rows: string) =>
  `SELECT ${aggregates} FROM VALUES ${rows} t(a, b)`;

const queries = [
  over("sum(a)", "(1, 0), (2, 0)"),
  over("sum(a)", "(9223372036854775807L, 0), (1L, 0)"),
  over("sum(CAST(a AS DECIMAL(10,2))), avg(CAST(a AS DECIMAL(10,2)))", "(1, 0), (2, 0), (2, 0)"),
  over("collect_list(a)", "(1, 0), (NULL, 0)"),
  `${over("collect_list(a), count_if(a > 0)", "(1, 0)")} WHERE a > 1`,
  over("any_value(a)", "(NULL, 0), (5, 0)"),
  over("max_by(a, b)", "(1, 1), (NULL, 2)"),
  over("count(DISTINCT a, b)", "(1, 1), (1, NULL)"),
  over("round(skewness(a), 9), round(kurtosis(a), 9)", "(-10, 0), (-20, 0), (100, 0), (1000, 0)"),
  over("stddev(a)", "(1D, 0), (double('nan'), 0)"),
  over("corr(a, b)", "(1, 2)"),
  over("median(a)", "(1.1, 0), (1.2, 0)"),
  over(
    "a, row_number() OVER (ORDER BY a) AS up, rank() OVER (ORDER BY a DESC) AS down",
    "(2, 0), (NULL, 0), (1, 0)",
  ),
];

export const cases: Record<string, QueryCase> = {
  ...Object.fromEntries(
    expressions
      .trim()
      .split("\n")
      .map((list) => [list, { sql: `SELECT struct(${list}) AS cells` }]),
  ),
  ...Object.fromEntries(queries.map((sql) => [sql, { sql }])),
  "a lookahead": {
    sql: "SELECT 'ab' RLIKE 'a(?=b)' AS found",
    differs: "RE2 has no lookaround, so this is an UnsupportedError.",
  },
  "an interval of days as a number": {
    sql: "SELECT CAST(INTERVAL '3' DAY AS INT) AS days",
    differs: "Our type does not tell that its last field is days, so this is an UnsupportedError.",
  },
  "a number as an interval of days": {
    sql: "SELECT DATE '2024-01-01' + CAST(3 AS INTERVAL DAY) AS day",
    differs: "We have no type whose last field is days, so this is an UnsupportedError.",
  },
  "a date minus a date": {
    sql: "SELECT DATE '2009-07-31' - DATE '2009-07-30' AS gap",
    differs: "Spark's is an INTERVAL DAY. We have one day-time interval type, of days to seconds.",
  },
};
