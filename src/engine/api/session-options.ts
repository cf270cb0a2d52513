import type { Progress } from "../backend/backend.js";
import { AnalysisError } from "../errors/errors.js";
import { quoted } from "../errors/nearest-name.js";
import { requireKnownOptions } from "./arguments.js";

export interface SessionOptions {
  /** A name for this program, which a cluster shows in its logs. */
  readonly appName?: string | undefined;
  /** How many threads the embedded engine uses. Default: one for each core. */
  readonly threads?: number | undefined;
  /** The embedded engine spills to disk past this, as in `"512MB"`. Default: 80% of the memory. */
  readonly memoryLimit?: string | undefined;
  /** Where temporary files go. Default: the system's folder for them. */
  readonly tempDir?: string | undefined;
  /** The zone in which timestamps are parsed, printed and split into days. Default: `"UTC"`. */
  readonly timeZone?: string | undefined;
  /** Called now and then while a long query runs. */
  readonly onProgress?: ((progress: Progress) => void) | undefined;
}

const NAMES = ["appName", "threads", "memoryLimit", "tempDir", "timeZone", "onProgress"];

export function checkSessionOptions(options: SessionOptions): void {
  requireKnownOptions("Session.open", options, NAMES);
  const { threads, memoryLimit, timeZone } = options;
  if (threads !== undefined && !(Number.isInteger(threads) && threads >= 1)) {
    refuse(`threads must be a whole number from 1 up, but is ${threads}.`);
  }
  if (memoryLimit !== undefined && !/^\d+(\.\d+)? ?[KMGT]i?B$/i.test(memoryLimit)) {
    refuse(`memoryLimit must be a size such as "512MB" or "4GB", but is ${quoted(memoryLimit)}.`);
  }
  if (timeZone !== undefined && !isTimeZone(timeZone)) {
    refuse(`timeZone must name a zone, such as "Europe/Paris", but is ${quoted(timeZone)}.`);
  }
}

function isTimeZone(timeZone: string): boolean {
  try {
    new Intl.DateTimeFormat("en", { timeZone });
    return true;
  } catch {
    return false;
  }
}

function refuse(message: string): never {
  throw new AnalysisError({ message });
}
