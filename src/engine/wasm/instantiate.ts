import type { Memory } from "./memory.js";
import { webAssembly } from "./web-assembly.js";

/** A module of `built`, which `npm run wasm` compiles from `assembly`. */
export interface Compiled<Functions> {
  readonly base64: string;
  /** Only carries the type. */
  readonly functions?: Functions;
}

const modules = new WeakMap<object, object>();

/** A module's functions, over a memory. Each thread compiles a module once. */
export function instantiate<Functions>(compiled: Compiled<Functions>, memory: Memory): Functions {
  const { Instance, Module } = webAssembly();
  const module = modules.get(compiled) ?? new Module(Buffer.from(compiled.base64, "base64"));
  modules.set(compiled, module);
  return new Instance(module, { env: { memory } }).exports as Functions;
}
