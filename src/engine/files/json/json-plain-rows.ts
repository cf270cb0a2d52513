import { compiled } from "../../wasm/built/json.js";
import { scratchIfAny } from "../scratch-if-any.js";
import type { Mould } from "./json-fit.js";
import { JsonHabits, MOST_RECORD_BYTES } from "./json-habits.js";
import type { JsonTape } from "./json-tape.js";

/** What stands between two rows. */
export const PARTING = { lineEnd: 0, blanks: 1, comma: 2 } as const;

/** The bytes come after the records, and then zeros as far as a search looks ahead. */
const BYTES = MOST_RECORD_BYTES;
const MOST_BYTES = 2 ** 21;
const LOOKAHEAD = 64;

/** For each time that so many searches in a row find nothing, one more row goes by without one. */
const PATIENCE = 8;

/** Some rows that were passed over. */
export interface PlainRun {
  readonly end: number;
  readonly lines: number;
}

/** What this thread's memory holds. Several files may be read at once. */
let held: { bytes?: Buffer; habits?: JsonHabits; version?: number } = {};

/** A fast way past the plain rows of a file: those with only the keys and the forms of earlier ones. */
export class JsonPlainRows {
  readonly #habits: JsonHabits;
  #failures = 0;
  #rest = 0;

  /** `row` is what the rows must fit. Without it, their types are being inferred. */
  constructor(row?: Mould) {
    this.#habits = new JsonHabits(row);
  }

  /** Learns from a sound row, and finds the plain ones that follow it. */
  runAfter(tape: JsonTape, parting: number): PlainRun | undefined {
    const { bytes } = tape;
    if (this.#rest-- > 0 || bytes.length > MOST_BYTES) return undefined;
    const scratch = scratchIfAny(compiled, BYTES + MOST_BYTES + LOOKAHEAD);
    if (scratch === undefined) return undefined;
    const habits = this.#habits;
    habits.add(tape);
    const { version } = habits;
    const memory = Buffer.from(scratch.buffer);
    if (held.habits !== habits || held.version !== version) memory.set(habits.records);
    if (held.bytes !== bytes) {
      const end = BYTES + bytes.length;
      // Into shared memory, `fill` is several times as fast as `set`.
      memory.fill(bytes, BYTES, end).fill(0, end, end + LOOKAHEAD);
    }
    held = { bytes, habits, version };

    const { functions } = scratch;
    const end = functions.plainRunEnd(BYTES + tape.end(0), parting) - BYTES;
    this.#failures = end > tape.end(0) ? 0 : this.#failures + 1;
    this.#rest = Math.floor(this.#failures / PATIENCE);
    return { end, lines: functions.linesPassed() };
  }
}
