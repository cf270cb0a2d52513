import { randomUUID } from "node:crypto";
import * as Effect from "effect/Effect";
import * as Exit from "effect/Exit";
import * as Scope from "effect/Scope";
import * as Stream from "effect/Stream";
import { connect } from "../../src/engine/backend/spark/connect/client.js";
import { queryRows, sql } from "../../src/engine/backend/spark/run-query.js";
import { types } from "../../src/engine/types/data-type.js";
import { sharedRemote } from "../support/spark-server.js";

export const uniqueName = () => `test_${randomUUID().replaceAll("-", "")}`;

/** A bare client. A `Session` opened on its `remote` joins the same session on the server. */
export async function openWitness() {
  const base = sharedRemote();
  const remote = `${base}${base.includes(";") ? "" : "/"};session_id=${randomUUID()}`;
  const scope = Scope.makeUnsafe();
  const client = await Effect.runPromise(Scope.provide(connect(remote), scope));
  const command = (command) => Effect.runPromise(Stream.runDrain(client.execute({ command })));
  const rows = (text, ...columns) => Effect.runPromise(queryRows(client, sql(text), columns));
  return {
    remote,
    client,
    command,
    rows,
    run: (text) => command({ sqlCommand: { input: sql(text) } }),
    async views() {
      const all = await rows("SHOW VIEWS", types.string, types.string, types.boolean);
      return all.filter(([, , isTemporary]) => isTemporary).map(([, name]) => name);
    },
    close: () => Effect.runPromise(Scope.close(scope, Exit.void)),
  };
}
