import { describe, expect, it } from "vitest";
import { Session, t } from "typedset";
import { z } from "zod";
import { failure, objects, reading } from "./reading.js";

const { csv, write } = reading();

const ROWS = 8000;
const file = (cells) => `other,v\n${cells.map((cell) => `some more text,${cell}\n`).join("")}`;
const declared = (cells, v) => csv(file(cells), { schema: z.object({ v }) }).toDF();
const values = async (frame) => (await objects(frame)).map((row) => row.v);
/** Puts a cell past the sample and past the first chunk of the survey. */
const late = (filler, cell) => [...Array(ROWS).fill(filler), cell, filler];

const [DAY, TIME] = ["2024-01-31", "2024-01-31 08:30:00"];

describe("a column in the plainest spelling", () => {
  it.each([
    [z.int32(), ["-2147483648", "007", '"5"', "-0", ""], [-2147483648, 7, 5, 0, null]],
    [z.int(), ["999999999999999"], [999999999999999]],
    [z.bigint(), ["-9223372036854775808"], [-(2n ** 63n)]],
    [t.decimal(4, 2), ["99.99", "-0.5", "00012", "-0"], ["99.99", "-0.50", "12.00", "0.00"]],
    [t.decimal(2, 2), ["0.99", "0"], ["0.99", "0.00"]],
    [t.decimal(30, 2), ["123456789012345678901.25"], ["123456789012345678901.25"]],
    [t.date(), ["2024-02-29", "1000-01-01"], [new Date("2024-02-29"), new Date("1000-01-01")]],
    [z.boolean(), ["true", "FALSE", '"tRue"', ""], [true, false, true, null]],
    [z.boolean(), ["T", "yEs", "0", "N", '" true "'], [true, true, false, false, true]],
  ])("is read exactly (%#)", async (type, cells, expected) => {
    expect(await values(declared(cells, type.nullable()))).toEqual(expected);
  });

  it.each([
    [z.int32(), "1", ["1.5", "0x10", "1_0", "-", "2147483648"]],
    [z.int(), "1", ["9007199254740993"]],
    [z.bigint(), "1", ["1.5", "9223372036854775808"]],
    [t.decimal(4, 2), "1.25", ["1.255", "100", "100.00", "-100.1"]],
    [t.decimal(2, 2), "0.25", ["1", "1.00"]],
    [t.decimal(18, 2), "1.25", ["10000000000000000", "18446744073709551617"]],
    [t.date(), DAY, ["2024-01-31x", "2023-02-29", "24-01-31", TIME]],
    [z.date(), TIME, [`${DAY} 24:00:00`, `${DAY} 25:00:00`, `${DAY} 08:60:00.5`, "2024-13-01"]],
    [z.date(), `${DAY}T08:30:00Z`, [`${DAY}T23:59:60Z`]],
    [z.date(), `${TIME}+00`, ["2023-02-29 08:30:00+00", `${DAY} 08:30:60+00:00`]],
    [z.date(), `${TIME}+01`, ["2023-02-29 08:30:00+01", `${DAY} 23:59:60-01`, `${TIME}+19`]],
    [z.date(), `${TIME}+01`, [`${DAY} 25:00:00+01`, "2024-13-01 08:30:00+01", `${TIME}+01:60`]],
    [z.boolean(), "true", ["2", "on", "1.0"]],
  ])("refuses a late bad cell, with its line (%#)", async (type, filler, cells) => {
    for (const value of cells) {
      const error = await failure(declared(late(filler, value), type).collect());
      expect(error).toMatchObject({ _tag: "SchemaError", line: ROWS + 2, column: "v", value });
    }
  });

  it("reads a late good cell in another spelling", async () => {
    expect((await values(declared(late("1", "1e3"), z.int32())))[ROWS]).toBe(1000);
    const times = await values(declared(late(TIME, `${TIME}+01:00`), z.date()));
    expect(times[ROWS]).toEqual(new Date("2024-01-31T07:30:00Z"));
  });

  it("is plain only if it is so in every file", async () => {
    await using session = await Session.open();
    const paths = [write(file(["1"])), write(file(["1.5"]))];
    const rows = session.read.csv(paths, { schema: z.object({ v: z.int32() }) });
    await expect(rows.collect()).rejects.toMatchObject({ file: paths[1], line: 2 });
  });

  it("is in the session's zone, unless it names another", async () => {
    await using session = await Session.open({ timeZone: "Europe/Oslo" });
    const instants = async (...cells) => {
      const rows = session.read.csv(write(file(cells)), { schema: z.object({ v: z.date() }) });
      return (await rows.collect()).map(({ v }) => v.toISOString());
    };
    // Clocks there show the first of these twice, and the second never.
    expect(await instants("2024-10-27 02:30:00", "2024-03-31T02:30:00.25", DAY)).toEqual([
      "2024-10-27T00:30:00.000Z",
      "2024-03-31T01:30:00.250Z",
      "2024-01-30T23:00:00.000Z",
    ]);
    expect(await instants(`${TIME}Z`)).toEqual(["2024-01-31T08:30:00.000Z"]);
    expect(await instants(`${TIME}+00`, `${TIME}.5-00:00`)).toEqual([
      "2024-01-31T08:30:00.000Z",
      "2024-01-31T08:30:00.500Z",
    ]);
    const zoned = [`${TIME}+01`, `${TIME}Z`, `${TIME}.25-00:30`, "1000-01-01T00:00:00+15:59"];
    const inUtc = [
      "2024-01-31T07:30:00.000Z",
      "2024-01-31T08:30:00.000Z",
      "2024-01-31T09:00:00.250Z",
      "0999-12-31T08:01:00.000Z",
    ];
    expect(await instants(...zoned)).toEqual(inUtc);
    expect(await instants(...zoned, TIME)).toEqual([...inUtc, "2024-01-31T07:30:00.000Z"]);
    expect(await instants(`${TIME}Z`, TIME)).toEqual([
      "2024-01-31T08:30:00.000Z",
      "2024-01-31T07:30:00.000Z",
    ]);
  });
});
