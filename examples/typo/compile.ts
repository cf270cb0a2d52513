import { fileURLToPath } from "node:url";
import ts from "typescript";

const inProject = (path: string): string =>
  fileURLToPath(new URL(`../../${path}`, import.meta.url));

/** What the TypeScript compiler reports for typo.ts, under the project's own settings. */
export function compileTypo(): string {
  const settings = ts.readConfigFile(inProject("tsconfig.json"), (path) => ts.sys.readFile(path));
  const { options } = ts.parseJsonConfigFileContent(settings.config, ts.sys, inProject(""));
  const file = inProject("examples/typo/typo.ts");
  const program = ts.createProgram([file], options);
  return ts.formatDiagnostics(program.getSemanticDiagnostics(program.getSourceFile(file)), {
    getCanonicalFileName: (name) => name,
    getCurrentDirectory: () => inProject(""),
    getNewLine: () => "\n",
  });
}
