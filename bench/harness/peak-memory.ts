import { readFileSync, writeFileSync } from "node:fs";

const isLinux = process.platform === "linux";

/** Only Linux can forget a peak. Elsewhere it is that of the process's whole life. */
export function forgetPeak(): void {
  if (isLinux) writeFileSync("/proc/self/clear_refs", "5");
}

/** The most resident memory that this process has had. */
export function peakBytes(): number {
  if (!isLinux) return 1024 * process.resourceUsage().maxRSS;
  return 1024 * Number(/^VmHWM:\s*(\d+)/m.exec(readFileSync("/proc/self/status", "utf8"))?.[1]);
}
