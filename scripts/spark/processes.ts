// Linux is read through /proc, since small containers have neither ps nor lsof.
import { execFileSync, spawnSync } from "node:child_process";
import { readdirSync, readFileSync, readlinkSync } from "node:fs";

/** A TCP socket that accepts connections. */
export interface Listener {
  readonly port: number;
  readonly loopback: boolean;
}

const linux = process.platform === "linux";

/** Processes and their files come and go while we look at them. */
function unlessGone<A>(read: () => A[]): A[] {
  try {
    return read();
  } catch (error) {
    if (["ENOENT", "ESRCH"].includes((error as NodeJS.ErrnoException).code ?? "")) return [];
    throw error;
  }
}

/** Sends a signal, and says whether there was a process to take it. */
export const signal = (pid: number, name: NodeJS.Signals | 0): boolean =>
  unlessGone(() => [process.kill(pid, name)]).length > 0;

export const isRunning = (pid: number): boolean => signal(pid, 0);

function parents(): number[][] {
  if (!linux) {
    const table = execFileSync("ps", ["-A", "-o", "pid=,ppid="], { encoding: "utf8" });
    return table.split("\n").map((line) => line.trim().split(/\s+/).map(Number));
  }
  const parentOf = (pid: string): number =>
    Number(/^PPid:\s*(\d+)/m.exec(readFileSync(`/proc/${pid}/status`, "utf8"))?.[1]);
  return readdirSync("/proc")
    .filter((name) => /^\d+$/.test(name))
    .flatMap((pid) => unlessGone(() => [[Number(pid), parentOf(pid)]]));
}

/** A process and all its descendants. */
export function processTree(root: number): number[] {
  const pairs = parents();
  const tree = [root];
  for (const member of tree) {
    for (const [pid, parent] of pairs) if (pid && parent === member) tree.push(pid);
  }
  return tree;
}

/** 127.x.x.x, the same mapped into IPv6, and ::1, as /proc writes them: in little-endian words. */
const loopbackInProc = /^(?:(?:0{16}FFFF0000)?[0-9A-F]{6}7F|0{24}01000000)$/;
const listenState = "0A";

/** The sockets on which any of these processes listens. */
export function listenersOf(pids: readonly number[]): Listener[] {
  if (!linux) {
    const args = ["-nP", "-a", "-p", pids.join(","), "-iTCP", "-sTCP:LISTEN", "-Fn"];
    const { stdout, error } = spawnSync("lsof", args, { encoding: "utf8" });
    if (error) throw new Error("lsof is needed to check that Spark listens on loopback only.");
    return [...stdout.matchAll(/^n(.*):(\d+)$/gm)].map(([, host = "", port]) => ({
      port: Number(port),
      loopback: /^(?:\[::(?:ffff:)?)?127\.|^\[::1\]$/.test(host),
    }));
  }
  const open = new Set(
    pids.flatMap((pid) =>
      unlessGone(() => readdirSync(`/proc/${pid}/fd`)).flatMap((fd) =>
        unlessGone(() => [readlinkSync(`/proc/${pid}/fd/${fd}`)]),
      ),
    ),
  );
  return ["tcp", "tcp6"]
    .flatMap((table) => unlessGone(() => readFileSync(`/proc/net/${table}`, "utf8").split("\n")))
    .flatMap((line) => {
      const [, local = "", , state, , , , , , inode = ""] = line.trim().split(/\s+/);
      if (state !== listenState || !open.has(`socket:[${inode}]`)) return [];
      const [host = "", port = ""] = local.split(":");
      return [{ port: parseInt(port, 16), loopback: loopbackInProc.test(host) }];
    });
}
