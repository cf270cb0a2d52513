import { isDateTime } from "../../types/data-type.js";
import type { Mould } from "./json-fit.js";
import { LONG_DIGITS } from "./json-numbers.js";
import {
  ARRAY,
  BOOLEAN,
  FRACTION,
  type JsonTape,
  NULL,
  OBJECT,
  STRING,
  WHOLE,
} from "./json-tape.js";

/**
 * The forms of a value are its kinds, some of them split, so that a check or inference treats all
 * values of one form alike. `WHOLE` has fewer than `LONG_DIGITS` characters, and `FRACTION` at most
 * 15 and no exponent. `STRING` is any string, and a time is one that starts as in ISO 8601.
 */
const [LONG_FRACTION, LOCAL_TIME, ZONED_TIME] = [16, 256, 512];
const ANY_STRING = STRING | LOCAL_TIME | ZONED_TIME;

function formsLike(tape: JsonTape, node: number): number {
  const kind = tape.kind(node);
  if (kind === WHOLE) return tape.end(node) - tape.start(node) < LONG_DIGITS ? WHOLE : 0;
  if (kind === FRACTION) return FRACTION | LONG_FRACTION;
  return kind === STRING ? ANY_STRING : kind & (NULL | BOOLEAN | ARRAY | OBJECT);
}

/** The forms of which one value may fit a mould as it is, and another not. */
function doubtfulForms({ type, pattern, isWhole }: Mould): number {
  if (type.kind === "vector") return OBJECT;
  if (isWhole) return FRACTION | LONG_FRACTION;
  const numbers = type.kind === "decimal" || type.kind === "float" ? LONG_FRACTION : 0;
  if (pattern === undefined) return numbers;
  if (!isDateTime(type)) return numbers | ANY_STRING;
  return type.kind === "timestampNtz" ? STRING | ZONED_TIME : STRING;
}

/** Where the parts of a place's record are. The key comes last, as the file spells it. */
const RECORD = { forms: 0, element: 4, firstMember: 8, nextMember: 12, keyLength: 20, key: 24 };

export const MOST_RECORD_BYTES = 2 ** 18;

/** The values that stand at one place in the rows. */
interface Place {
  /** Where its record is. */
  readonly at: number;
  /** What they must fit, if anything. */
  readonly mould: Mould | undefined;
  element?: Place | undefined;
  readonly members: Map<string, Place>;
}

/**
 * The keys and the forms of values that the rows of a file have had at each place, as records for
 * assembly/json. A row with no others would tell a check or inference nothing new.
 */
export class JsonHabits {
  /** Grows with each change to the records. */
  version = 0;
  #bytes = Buffer.alloc(1024);
  #used = RECORD.key;
  readonly #root: Place;

  /** The records are linked by their addresses in a memory, where they start at 0 with the rows' own. */
  constructor(row: Mould | undefined) {
    this.#root = { at: 0, mould: row, members: new Map() };
  }

  get records(): Buffer {
    return this.#bytes.subarray(0, this.#used);
  }

  /** Takes in a row that fitted, or that inference has seen. */
  add(tape: JsonTape): void {
    this.#add(tape, 0, this.#root);
  }

  #add(tape: JsonTape, node: number, place: Place): void {
    const { at, mould } = place;
    const forms = formsLike(tape, node) & ~(mould ? doubtfulForms(mould) : 0);
    this.#set(at + RECORD.forms, this.#bytes.readInt32LE(at + RECORD.forms) | forms);
    if (forms === OBJECT) this.#addMembers(tape, node, place);
    if (forms !== ARRAY) return;
    const element = (place.element ??= this.#place(mould?.parts[0], at + RECORD.element));
    for (let item = tape.first(node); element && item < tape.after(node); item = tape.after(item)) {
      this.#add(tape, item, element);
    }
  }

  #addMembers(tape: JsonTape, node: number, { at, mould, members }: Place): void {
    // A new key goes after the one before it, so that the list has the usual order.
    let link = at + RECORD.firstMember;
    for (let key = tape.first(node); key < tape.after(node); key = tape.after(tape.after(key))) {
      const name = tape.text(key);
      let member = members.get(name);
      if (member === undefined) {
        const part = mould?.parts[mould.type.kind === "map" ? 0 : mould.names.indexOf(name)];
        member = this.#place(part, link, tape.bytes.subarray(tape.start(key), tape.end(key)));
        if (member === undefined) return;
        members.set(name, member);
      }
      this.#add(tape, tape.after(key), member);
      link = member.at + RECORD.nextMember;
    }
  }

  /** A new place, if there is room. Its record goes into a list at `link`. */
  #place(
    mould: Mould | undefined,
    link: number,
    key: Uint8Array = new Uint8Array(),
  ): Place | undefined {
    const at = this.#used;
    const end = at + RECORD.key + Math.ceil(key.length / 4) * 4;
    if (end > MOST_RECORD_BYTES) return undefined;
    if (end > this.#bytes.length) this.#bytes = Buffer.concat([this.#bytes], end * 2);
    this.#used = end;
    this.#bytes.set(key, at + RECORD.key);
    this.#set(at + RECORD.keyLength, key.length);
    this.#set(at + RECORD.nextMember, this.#bytes.readInt32LE(link));
    this.#set(link, at);
    return { at, mould, members: new Map() };
  }

  #set(at: number, value: number): void {
    if (this.#bytes.readInt32LE(at) !== value) this.version++;
    this.#bytes.writeInt32LE(value, at);
  }
}
