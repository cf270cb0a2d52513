import fc from "fast-check";
import { expect, it } from "vitest";
import { JsonFit } from "../../../../src/engine/files/json/json-fit.js";
import { jsonSettings } from "../../../../src/engine/files/json/json-options.js";
import { JsonPlainRows } from "../../../../src/engine/files/json/json-plain-rows.js";
import { JsonRows } from "../../../../src/engine/files/json/json-rows.js";
import { JsonShape } from "../../../../src/engine/files/json/json-shape.js";
import {
  arrayOf,
  decimalOf,
  mapOf,
  structOf,
  types,
} from "../../../../src/engine/types/data-type.js";

const field = (name, type) => ({ name, type, nullable: true });

/** Each column's type, its plain values, and others that may or may not fit it. */
const COLUMNS = {
  n: [
    types.long,
    ["0", "-12", "123456789012345678", "null"],
    ["1.0", "1e2", "9".repeat(19), '"1"'],
  ],
  x: [
    types.double,
    ["1.5", "-0.0", "1e-300", "2E+5", "7"],
    ["NaN", '"NaN"', '"x"', "9".repeat(25)],
  ],
  d: [decimalOf(20, 2), ["1.25", "3", '"4.5"'], ["1e2", "1e100", "0.12345678901234567"]],
  ok: [types.boolean, ["true", "false"], ["0", "[]", "{}"]],
  "a key of more than sixteen bytes, ø": [
    types.string,
    ['""', '"ø 😀"', `"${"x".repeat(40)}"`, String.raw`"\"\\\/\b\f\n\r\t\u00e9\ud83d\uDE00"`],
    [String.raw`"\ud83d"`, String.raw`"\ude00\ud83d"`, String.raw`"\ud83d\u0041"`, "1"],
  ],
  at: [types.timestamp, ['"2024-01-31"', '"2024-01-31T08:30:00.5+01:00"'], ['"2024-1-5"', '"x"']],
  local: [types.timestampNtz, ['"2024-01-31 08:30:00"'], ['"2024-01-31T08:30:00Z"', '"24-01-31"']],
  bytes: [types.binary, ["null"], ['"AAAA"', '"AAA"']],
  list: [arrayOf(types.long, true), ["[]", "[1,null]", "[ 1 , 2 ]"], ["[1.5]", "[[1]]"]],
  inner: [
    structOf([field("a", types.long), field("b", types.string)]),
    ['{"a":1,"b":"x"}', '{ "b" : "x" , "a" : 1 }', "{}"],
    ['{"a":1,"a":1}', '{"A":1}', String.raw`{"a":1,"\u0061":1}`, '{"c":1}'],
  ],
  map: [mapOf(types.string, types.long, true), ['{"k":1,"l":2}'], ['{"k":1,"k":2}', '{"l":"x"}']],
  v: [types.vector, ["null"], ['{"type":1,"values":[1.0]}', '{"type":0,"values":[1.0]}']],
  unread: [undefined, ['[{"a":"x"},{"a":"y"}]'], ["1", '{"a":1}']],
};
const columns = Object.entries(COLUMNS);
const fields = columns.flatMap(([name, [type]]) => (type ? [field(name, type)] : []));
const rules = { ...jsonSettings({}), inferred: false };

/** What a survey finds, and how many rows it looks at. */
function survey(bytes, infers, isFast, size = Infinity) {
  const rows = new JsonRows({ name: "x.json" }, infers);
  const [fit, shape] = [new JsonFit(fields, rules), new JsonShape()];
  const plain = new JsonPlainRows(infers ? undefined : fit.row);
  const faults = [];
  let visits = 0;
  try {
    for (let at = 0, isLast = false; !isLast; at += size) {
      isLast = at + size > bytes.length;
      rows.load([bytes.subarray(at, at + size)], isLast);
      while (rows.next()) {
        visits++;
        if (rows.fault !== undefined) faults.push([rows.line(), rows.fault]);
        else if (infers) shape.add("x.json", rows.tape);
        else if (fit.value(rows.tape, 0, fit.row) || fit.needsRespelling) {
          return { found: { stop: rows.line(), text: rows.text }, visits };
        }
        if (isFast && rows.fault === undefined) rows.passPlain(plain);
      }
    }
  } catch ({ message }) {
    return { found: { message }, visits };
  }
  const inferred = [shape.fields(), shape.repeatsKey, shape.isMixed];
  return { found: { layout: rows.layout, faults, inferred }, visits };
}

const LAYOUTS = [
  ["lines", (rows) => rows.join("\n")],
  ["lines", (rows) => `${rows.join("\r\n\r\n")}\r\n`],
  ["objects", (rows) => rows.map((row) => `{\n\t${row.slice(1)}`).join(" ")],
  ["array", (rows) => `[${rows.join(",")}]`],
  ["array", (rows) => `[\n${rows.join(" ,\n  ")}\n]\n`],
];
const rowOf = (pairs) => `{${pairs.map(([key, value]) => `"${key}":${value}`).join(",")}}`;
/** Five rows that have every plain value between them. */
const PLAIN = [0, 1, 2, 3, 4].map((i) =>
  rowOf(columns.map(([name, [, values]]) => [name, values[i % values.length]])),
);

it.each(LAYOUTS)("passes over the rows that are like earlier ones, as %s (%#)", (layout, spell) => {
  const bytes = Buffer.from(spell(Array(40).fill(PLAIN).flat()));
  for (const infers of [false, true]) {
    const { found, visits } = survey(bytes, infers, true);
    expect(found).toMatchObject({ layout, faults: [] });
    expect(visits).toBeLessThanOrEqual(PLAIN.length + 1);
  }
});

it("misses nothing that is found row by row, whatever the values and wherever a row is damaged", () => {
  const oddRows = fc.constantFrom(...columns).chain(([name, [, plain, odd]]) =>
    fc.array(
      fc.constantFrom(...plain, ...odd).map((value) => rowOf([[name, value]])),
      { maxLength: 3 },
    ),
  );
  const marks = fc.constantFrom(...'{}[]",:\\-+.eE01uTZd \n\r\t\0\xff', "", "null");
  const edit = fc.option(fc.tuple(fc.nat(5000), fc.nat(1), marks), { freq: 4 });
  const reading = fc.tuple(
    fc.constantFrom(...LAYOUTS),
    fc.boolean(),
    fc.constantFrom(700, Infinity),
  );
  const property = fc.property(oddRows, edit, reading, (odd, damage, [[, spell], infers, size]) => {
    // The last row is bad, so that its line is compared too.
    let bytes = Buffer.from(spell([...PLAIN, ...odd, ...PLAIN.slice(1, 4), '{"n":?}']));
    if (damage) {
      const [place, cut, put] = damage;
      const at = bytes.length - 1 - (place % (bytes.length >> 1));
      const parts = [bytes.subarray(0, at), Buffer.from(put, "latin1"), bytes.subarray(at + cut)];
      bytes = Buffer.concat(parts);
    }
    expect(survey(bytes, infers, true, size).found).toEqual(
      survey(bytes, infers, false, size).found,
    );
  });
  fc.assert(property, { seed: 1, numRuns: 700 });
});

it("goes on row by row where the keys are too many to remember", () => {
  const rows = Array.from({ length: 300 }, (_, i) => rowOf([[`${"k".repeat(1000)}${i}`, 1]]));
  const bytes = Buffer.from([...rows, ...rows, rows[299].replace(":1", ":1.5"), "{}"].join("\n"));
  const [found] = survey(bytes, true, true).found.inferred;
  expect(found.map(({ type }) => type.kind).sort()).toEqual(["double", ...Array(299).fill("long")]);
});
