import { type DataFrame, f } from "typedset";
import { expect } from "vitest";
import { sparkTypeName } from "../../src/engine/types/type-name.js";

/** A result as the recorder gives it: names and types, and each cell cast to a string. */
export async function answerOf(frame: DataFrame) {
  const fields = await frame.schema();
  const names = fields.map((_, i) => `c${i}`);
  const renamed = frame["~frame"].frameOf({
    kind: "aliased",
    inputs: [frame["~frame"].plan],
    names,
  });
  const cells = renamed.select(...names.map((name) => f.col(name).cast("string")));
  const rows = (await cells.collect()).map((row) => row.values);
  fields.forEach(({ name, nullable }, i) => {
    if (!nullable)
      expect(
        rows.map((row) => row[i]),
        `${name} is declared not null`,
      ).not.toContain(null);
  });
  const typeOf = (type) =>
    sparkTypeName(type)
      .toLowerCase()
      .replaceAll(/(?<=[:,]) |`/g, "");
  return { columns: fields.map(({ name, type }) => `${name}: ${typeOf(type)}`), rows };
}
