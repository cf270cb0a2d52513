import { afterEach, expect, it, vi } from "vitest";
import { sharedMemory } from "../../../src/engine/wasm/memory.js";

afterEach(() => void vi.unstubAllGlobals());

it("rounds a size up to whole pages", () => {
  const sizes = [0, 65_536, 65_537].map((bytes) => sharedMemory(bytes).buffer.byteLength);
  expect(sizes).toEqual([65_536, 65_536, 131_072]);
});

it("refuses more than its addresses reach", () => {
  expect(() => sharedMemory(2 ** 32 + 1)).toThrow(/4 GiB on one thread. Fit a smaller model/);
});

it("says what to do where there is no WebAssembly", () => {
  vi.stubGlobal("WebAssembly", undefined);
  expect(() => sharedMemory(1)).toThrow(/needs WebAssembly. Run Node without --jitless/);
});

it("says what to do where there is no room for it", () => {
  const cause = new RangeError("could not allocate memory");
  vi.stubGlobal("WebAssembly", {
    Memory: function () {
      throw cause;
    },
  });
  expect(() => sharedMemory(1)).toThrow(
    expect.objectContaining({ message: expect.stringContaining("ulimit -v"), cause }),
  );
});
