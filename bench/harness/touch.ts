import { statSync, utimesSync } from "node:fs";

/** What typedset knows of a file is kept until it changes, and a new time stamp is a change. */
export function touch(path: string): void {
  const later = new Date(statSync(path).mtimeMs + 1000);
  utimesSync(path, later, later);
}
