import type { EngineSession } from "../../engine/api/engine-session.js";
import type { TempViews } from "../../engine/runtime/temp-views.js";

/** Manages the temp views that `createOrReplaceTempView` makes. */
export class Catalog {
  readonly #views: TempViews;

  constructor(session: EngineSession) {
    this.#views = session.engine.views;
  }

  /** Forgets a temp view, and tells whether there was one. Tables made from it still work. */
  dropTempView(name: string): boolean {
    return this.#views.drop(name);
  }
}
