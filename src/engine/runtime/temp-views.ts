import { AnalysisError } from "../errors/errors.js";
import { quoted } from "../errors/nearest-name.js";
import type { Relation } from "../plan/relation.js";
import { parseTableName, tableNameText } from "../plan/table-name.js";

const keyOf = (name: string): string => tableNameText(parseTableName(name)).toLowerCase();

/** A session's named plans. No back end sees them: a view's plan is part of each query on it. */
export class TempViews {
  readonly #views = new Map<string, { readonly name: string; readonly plan: Relation }>();

  /** The names, as they were given. */
  get names(): string[] {
    return Array.from(this.#views.values(), ({ name }) => name);
  }

  get(name: string): Relation | undefined {
    return this.#views.get(keyOf(name))?.plan;
  }

  set(name: string, plan: Relation): void {
    if (parseTableName(name).length > 1) {
      throw new AnalysisError({
        errorClass: "TEMP_VIEW_NAME_TOO_MANY_NAME_PARTS",
        message: `A temp view's name has one part, but ${quoted(name)} has more. Leave out the dots, or put backticks around it.`,
      });
    }
    this.#views.set(keyOf(name), { name, plan });
  }

  /** Tells whether there was such a view. */
  drop(name: string): boolean {
    return this.#views.delete(keyOf(name));
  }
}
