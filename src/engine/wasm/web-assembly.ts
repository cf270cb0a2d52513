/** The part of the global `WebAssembly` that is used here, which Node's types lack. */
interface WebAssembly {
  Memory: new (size: { initial: number; maximum: number; shared: true }) => {
    readonly buffer: SharedArrayBuffer;
  };
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object, imports: object) => { readonly exports: unknown };
}

export function webAssembly(): WebAssembly {
  const found = (globalThis as { WebAssembly?: WebAssembly }).WebAssembly;
  if (found !== undefined) return found;
  throw new Error(
    "An embedded fit needs WebAssembly. Run Node without --jitless, or use a cluster.",
  );
}
