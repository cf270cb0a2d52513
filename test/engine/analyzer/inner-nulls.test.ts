import { f } from "typedset";
import { expect, it } from "vitest";
import { z } from "zod";
import { sessionForFile } from "../../support/session.js";

const session = await sessionForFile();

it("adds no null to elements that are widened and then only sifted", async () => {
  const sure = z.array(z.object({ n: z.int32() }));
  const unsure = z.object({ n: z.int().nullable() });
  const table = session.createDataset(z.object({ sure, unsure }), []);
  const sifted = table.select((c) => ({
    except: f.arrayExcept(c.sure, f.array(c.unsure)),
    removed: f.arrayRemove(c.sure, c.unsure),
  }));
  const element = { fields: [{ type: { kind: "long" }, nullable: false }] };
  expect(await sifted.schema()).toMatchObject([{ type: { element } }, { type: { element } }]);
});
