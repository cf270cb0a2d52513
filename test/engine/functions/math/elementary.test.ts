import { f } from "typedset";
import { expect, test } from "vitest";
import { sessionForFile } from "../../../support/session.js";

const session = await sessionForFile();

test("the cube root of a whole cube is exact", async () => {
  const roots = session
    .range(5000)
    .select((c) => ({ id: c.id, root: f.cbrt(c.id.mul(c.id).mul(c.id)) }));
  expect(await roots.filter((c) => c.root.neq(c.id)).collect()).toEqual([]);
});
