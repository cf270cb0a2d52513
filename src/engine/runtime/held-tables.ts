import * as Effect from "effect/Effect";
import * as Exit from "effect/Exit";
import * as Scope from "effect/Scope";
import * as Semaphore from "effect/Semaphore";
import type { Scoped, Table } from "../backend/backend.js";
import type { Relation } from "../plan/relation.js";

/** Must not refer to its plan node, or the node would never be collected. */
interface Holding {
  readonly lock: Semaphore.Semaphore;
  made?: { readonly table: Table; readonly scope: Scope.Closeable } | undefined;
  readers: number;
  released: boolean;
}

/**
 * The tables that outlive an action: cached results, and rows from memory. One is dropped when
 * it is released and its last reader ends, when its plan is garbage, or when the session stops.
 */
export class HeldTables {
  readonly #holdings = new WeakMap<Relation, Holding>();
  readonly #whenGarbage = new FinalizationRegistry<Holding>((holding) => {
    Effect.runFork(release(holding));
  });

  constructor(private readonly scope: Scope.Scope) {}

  /** The node's table, if it has been made. */
  peek(node: Relation): Table | undefined {
    const holding = this.#holdings.get(node);
    return holding?.released === false ? holding.made?.table : undefined;
  }

  isReleased(node: Relation): boolean {
    return this.#holdings.get(node)?.released === true;
  }

  /** The node's table. Concurrent callers share one `make`; if it fails, the next one tries. */
  borrow(node: Relation, make: Scoped<Table>): Scoped<Table> {
    const holding = this.#holdingOf(node);
    const read = Effect.acquireRelease(
      Effect.sync(() => holding.readers++),
      () => Effect.suspend(() => (holding.readers--, dropIfUnwanted(holding))),
    );
    const table = Effect.suspend(() =>
      holding.made === undefined
        ? makeIn(this.scope, holding, make)
        : Effect.succeed(holding.made.table),
    );
    return Effect.flatMap(read, () =>
      holding.made === undefined ? Semaphore.withPermit(holding.lock, table) : table,
    );
  }

  release(node: Relation): Effect.Effect<void> {
    return release(this.#holdingOf(node));
  }

  #holdingOf(node: Relation): Holding {
    let holding = this.#holdings.get(node);
    if (holding === undefined) {
      holding = { lock: Semaphore.makeUnsafe(1), readers: 0, released: false };
      this.#holdings.set(node, holding);
      this.#whenGarbage.register(node, holding);
    }
    return holding;
  }
}

function makeIn(parent: Scope.Scope, holding: Holding, make: Scoped<Table>): Scoped<Table> {
  const scope = Scope.forkUnsafe(parent);
  return Effect.onExit(Scope.provide(make, scope), (exit) => {
    if (Exit.isFailure(exit)) return Scope.close(scope, exit);
    holding.made = { table: exit.value, scope };
    return Effect.void;
  });
}

const release = (holding: Holding): Effect.Effect<void> =>
  Effect.suspend(() => {
    holding.released = true;
    return dropIfUnwanted(holding);
  });

function dropIfUnwanted(holding: Holding): Effect.Effect<void> {
  const { made, released, readers } = holding;
  if (made === undefined || !released || readers > 0) return Effect.void;
  holding.made = undefined;
  return Scope.close(made.scope, Exit.void);
}
