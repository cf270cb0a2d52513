import type { S3Access } from "../../../stores/s3-store.js";
import type { WorkerPool } from "../../../workers/worker-pool.js";
import type { Backend, Scoped } from "../../backend.js";

/** What the readers of files need from the back end. */
export interface FileHost {
  readonly run: Backend["run"];
  readonly load: Backend["load"];
  /** An unused path, removed with the scope. */
  readonly tempPath: Scoped<string>;
  readonly timeZone: string;
  readonly s3: S3Access;
  readonly workers: WorkerPool | undefined;
}
