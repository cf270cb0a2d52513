import * as Effect from "effect/Effect";
import * as Stream from "effect/Stream";
import { ConnectionError, type TypedsetError } from "../../../errors/errors.js";
import type { SparkClient } from "../connect/client.js";
import type { Literal } from "../connect/protocol/expression.js";
import { readStrings } from "./literals.js";
import type { MlCommand, MlCommandResult } from "./protocol.js";

type Answer<A> = Effect.Effect<A, TypedsetError>;

export const unreadable = (what: string): ConnectionError =>
  new ConnectionError({ message: `The server's MLlib gave no ${what} that this client can read.` });

export const runCommand = (client: SparkClient, mlCommand: MlCommand): Answer<MlCommandResult> =>
  Stream.runFold(
    client.execute({ command: { mlCommand } }),
    (): MlCommandResult => ({}),
    (found, { mlCommandResult }) => mlCommandResult ?? found,
  );

/** Calls a chain of getters on a model that the server holds. */
export const fetchAttribute = Effect.fnUntraced(function* <A>(
  client: SparkClient,
  id: string,
  path: readonly string[],
  read: (literal: Literal) => A | undefined,
): Effect.fn.Return<A, TypedsetError> {
  const methods = path.map((method) => ({ method }));
  const { param = {} } = yield* runCommand(client, { fetch: { objRef: { id }, methods } });
  return read(param) ?? (yield* unreadable(path.join(".")));
});

/** The ids of all the models that the server holds for this session. */
export const heldModels = (client: SparkClient): Answer<string[]> =>
  Effect.map(runCommand(client, { getCacheInfo: {} }), ({ param = {} }) =>
    // Each entry starts with its id, as JSON or as plain text, by the version of Spark.
    (readStrings(param) ?? []).flatMap((entry) => /[\da-f]{8}-[\da-f-]{27}/.exec(entry)?.[0] ?? []),
  );

/** The held models that one estimator made. A model's description names its estimator's uid. */
export const modelsMadeBy = (client: SparkClient, uid: string): Answer<string[]> =>
  Effect.flatMap(heldModels(client), (ids) =>
    Effect.filter(ids, (id) =>
      fetchAttribute(client, id, ["toString"], ({ string }) => string?.includes(uid)).pipe(
        // Another fit may have freed its model since the list was made.
        Effect.orElseSucceed(() => false),
      ),
    ),
  );

export const freeModels = (client: SparkClient, ids: readonly string[]): Answer<unknown> =>
  ids.length === 0
    ? Effect.void
    : runCommand(client, { delete: { objRefs: ids.map((id) => ({ id })) } });
