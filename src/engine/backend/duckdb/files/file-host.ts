import type { Backend, Scoped } from "../../backend.js";

/** What the readers of files need from the back end. */
export interface FileHost {
  readonly run: Backend["run"];
  /** An unused path, removed with the scope. */
  readonly tempPath: Scoped<string>;
  readonly timeZone: string;
}
