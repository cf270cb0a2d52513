/** The part of the global `WebAssembly` that is used here, which Node's types lack. */
interface WebAssembly {
  Memory: new (size: { initial: number; maximum: number; shared: true }) => {
    readonly buffer: SharedArrayBuffer;
  };
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object, imports: object) => { readonly exports: unknown };
}

export const webAssembly = (): WebAssembly =>
  (globalThis as unknown as { WebAssembly: WebAssembly }).WebAssembly;
