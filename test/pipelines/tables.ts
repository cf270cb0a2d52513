import { DayTimeInterval, type Session, YearMonthInterval } from "typedset";
import { Vectors } from "typedset/ml";
import { Random } from "./generator/random.js";
import { Everything } from "./schema.js";

const dates = (...texts) => texts.map((text) => new Date(text));
const maps = (...all) => all.map((entries) => new Map(entries));

/** Values that repeat, so that keys match, and that seldom overflow. */
// prettier-ignore
const ordinary = {
  byte: [0, 1, 2, -1, 5],
  short: [0, 1, 3, -2, 40],
  integer: [0, 1, 2, 7, -13, 100],
  long: [0, 1, 3, -1, 1000],
  float: [0, 1, 0.5, -2.25, 3],
  double: [0, 1, 2, 0.1, -1.5, 12.75, 2.5],
  level: [0, 1, 2, 3],
  bigint: [0n, 1n, -3n, 12n, 500n],
  price: ["0.00", "1.00", "2.50", "-0.05", "199.99"],
  amount: ["0", "1", "-2.5", "0.000000000001", "1234.567890123456"],
  text: ["", "a", "b", "Ab c", " a,b ", "é😀ß", "it's", "a%_\\"],
  digits: ["1", "12", "-0.5", " 7 ", "true", "2024-02-29", "1e2", "[1, 2]", '{"a": 1}'],
  grade: ["", "a", "b", "Ab c"],
  flag: [true, false],
  date: dates("2024-02-29", "2024-03-01", "1970-01-01", "1969-12-31", "2021-01-31"),
  timestamp: dates("2024-02-29", "1999-12-31T23:59:59.5Z", "1969-12-31T23:59:59.999Z", "2024-03-01T12:30Z"),
  local: dates("2024-02-29", "2024-03-01T12:30Z", "1960-06-15T01:02:03.004Z"),
  time: [0n, 1n, 172_800_000_000n, -5_400_000_000n].map((micros) => new DayTimeInterval(micros)),
  months: [0, 1, -24, 13].map((months) => new YearMonthInterval(months)),
  binary: [[], [97], [97, 98, 49], [32, 65]].map((bytes) => new Uint8Array(bytes)),
  vector: [Vectors.dense([1, 2]), Vectors.dense([0, -0.5]), Vectors.sparse(2, [1], [3])],
  integers: [[], [1], [3, 1, 2], [0, 0, -1]],
  doubles: [[], [null], [1, 0.5], [2, null, 2, -1.5]],
  words: [[], ["a"], ["b", null, "a"], ["", "é", ""]],
  point: [{ a: 1, b: "a" }, { a: 1, b: null }, { a: -2, b: "" }],
  points: [[], [null], [{ a: 1, b: "a" }], [{ a: 2, b: null }, null, { a: 0, b: "b" }]],
  counts: maps([], [["a", 1]], [["b", null], ["a", 2]], [["", 0]]),
  labels: maps([], [[1, "a"]], [[2, ""], [0, "b"]]),
};

const extreme = {
  ...ordinary,
  byte: [127, -128, 0],
  short: [32_767, -32_768, 1],
  integer: [2 ** 31 - 1, -(2 ** 31), -1],
  long: [2 ** 53 - 1, 2 ** 31, 0],
  float: [2 ** 24, 2 ** -20, -0],
  double: [NaN, Infinity, -Infinity, -0, 1e21, 1e-7],
  bigint: [2n ** 63n - 1n, -(2n ** 63n), 2n ** 53n + 1n],
  price: ["99999999.99", "-99999999.99", "0.01"],
  amount: ["999999999999999999.999999999999", "-0.5"],
  digits: ["NaN", "-Infinity", "2147483648", "0001-01-01", "1e400", "+.5"],
  date: dates("0001-01-01", "9999-12-31", "1582-10-10"),
  doubles: [[NaN, 1, NaN], [Infinity, null], [0]],
};

function rowsOf(values, count: number, seed: number) {
  const random = new Random(seed);
  const columns = Object.entries<unknown[]>(values).flatMap(([name, choices]) => {
    const [plain, holed] = [choices, [null, ...choices.slice(0, count - 2), null]].map((all) =>
      random.some(all, all.length, all.length),
    );
    return [[name, plain] as const, [`${name}N`, holed] as const];
  });
  return Array.from({ length: count }, (_, row) =>
    Object.fromEntries(columns.map(([name, cells]) => [name, cells[row % cells.length]])),
  );
}

/** The tables that pipelines start from. `second` has one row twice. */
export function tablesIn(session: Session) {
  const second = rowsOf(ordinary, 5, 2);
  const table = (rows) => session.createDataset(Everything, rows);
  return {
    first: table(rowsOf(ordinary, 9, 1)),
    second: table([...second, second[0]]),
    extreme: table(rowsOf(extreme, 6, 3)),
    empty: table([]),
  };
}

export type Tables = ReturnType<typeof tablesIn>;
