import * as Effect from "effect/Effect";
import { attempt, attemptPromise } from "../../../errors/attempt.js";
import { readBytes } from "../../../files/file-bytes.js";
import { CR } from "../../../files/line-ends.js";
import { FileMemo } from "../../../files/file-memo.js";
import { lineChunks, linesOf } from "../../../files/line-chunks.js";
import { textSettings } from "../../../files/text-options.js";
import type { TextSource } from "../../../plan/source.js";
import { types } from "../../../types/data-type.js";
import type { Found, Scoped } from "../../backend.js";
import { asUtf8 } from "./as-utf8.js";
import type { FileHost } from "./file-host.js";
import { describeFiles, versionOf } from "./file-set.js";
import type { Files, FileTable } from "./file-table.js";
import { type SpellRow, workingRows } from "./working-rows.js";
import { isNameable, linesSql, RARE_CHARACTER } from "./scan.js";

interface TextLayout {
  /** Whether every line ends with LF alone, and none holds the rare character. */
  readonly plain: boolean;
  /** At least the bytes of the longest line. */
  readonly longestLine: number;
}

const layouts = new FileMemo<TextLayout>();

/** Opens text files, as one row for each line. */
export function openText(found: Files, source: TextSource, host: FileHost): Scoped<FileTable> {
  return Effect.gen(function* () {
    const settings = yield* attempt(() => textSettings(source.options));
    const files = yield* Effect.forEach(found, (file) => asUtf8(file, settings, host));
    const survey = attemptPromise((signal) => surveyText(files, signal));
    const layout = yield* layouts.remember({ version: versionOf(files) }, null, survey);
    const table = {
      description: describeFiles("text", files),
      fields: [{ name: "value", type: types.string, nullable: false }],
      locate: (_: number, value: string | null): Effect.Effect<Found> =>
        Effect.orElseSucceed(
          attemptPromise((signal) => findLine(files, value, signal)),
          () => ({}),
        ),
    };
    if (!layout.plain) {
      const from = yield* workingRows(files, ["VARCHAR"], host, (spell, signal) =>
        copiedLines(files, spell, signal),
      );
      return { ...table, from, columns: ["f0"], fileIndex: "source_file" };
    }
    const from = linesSql(
      files.map(({ path }) => path),
      layout.longestLine,
    );
    return { ...table, from, columns: ["coalesce(content, '')"], fileIndex: "file_index" };
  });
}

async function surveyText(files: Files, signal: AbortSignal): Promise<TextLayout> {
  let longestLine = 0;
  for (const file of files) {
    // DuckDB mishandles a byte-order mark that no text follows on its line.
    const isMarkedBlank = /^\uFEFF(\n|$)/.test(readBytes(file, 0, 4).toString());
    if (isMarkedBlank || !isNameable(file.path)) return { plain: false, longestLine };
    for await (const { bytes } of lineChunks(file, signal)) {
      if (bytes.includes(CR) || bytes.includes(RARE_CHARACTER))
        return { plain: false, longestLine };
      longestLine = Math.max(longestLine, bytes.length);
    }
  }
  return { plain: true, longestLine };
}

async function* copiedLines(
  files: Files,
  spell: SpellRow,
  signal: AbortSignal,
): AsyncGenerator<string> {
  for (const [index, file] of files.entries()) {
    for await (const { bytes } of lineChunks(file, signal)) {
      yield linesOf(bytes)
        .map((line) => spell(index, [JSON.stringify(line)]))
        .join("");
    }
  }
}

async function findLine(files: Files, value: string | null, signal: AbortSignal): Promise<Found> {
  for (const file of files) {
    let passed = 0;
    for await (const { bytes } of lineChunks(file, signal)) {
      const lines = linesOf(bytes);
      const index = lines.findIndex((line) => line === value);
      if (index >= 0) return { file: file.name, line: passed + index + 1 };
      passed += lines.length;
    }
  }
  return {};
}
