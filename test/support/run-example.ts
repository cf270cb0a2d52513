import { printed } from "./printed.js";

let runs = 0;

/** Runs a script of `examples` in this process, as if from the command line, and gives its output. */
export async function runExample(name: string, ...args: string[]) {
  const { argv } = process;
  process.argv = [...argv.slice(0, 2), ...args];
  try {
    const script = new URL(`../../examples/${name}.ts?run=${runs++}`, import.meta.url).href;
    return await printed(() => import(/* @vite-ignore */ script));
  } finally {
    process.argv = argv;
  }
}
