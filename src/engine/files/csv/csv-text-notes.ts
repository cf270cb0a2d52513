import { mayBeAbnormal } from "./csv-normal-text.js";

/** What stands anywhere in the text of a file, in whatever cell. */
export interface TextNotes {
  backslashes: boolean;
  /** Whether normalizing may change a cell. */
  abnormalText: boolean;
  /** Whether any text is like `2024_01` or `+-5`, which a lax parser takes for a number. */
  falseNumbers: boolean;
}

export const noTextNotes = (): TextNotes => ({
  backslashes: false,
  abnormalText: false,
  falseNumbers: false,
});

/** Adds what some whole lines hold. */
export function noteText(notes: TextNotes, bytes: Buffer, normalizes: boolean): void {
  notes.abnormalText ||= normalizes && mayBeAbnormal(bytes);
  notes.backslashes ||= bytes.includes(BACKSLASH);
  notes.falseNumbers ||= bytes.includes(PLUS_MINUS) || hasUnderscoreInNumber(bytes);
}

export function addTextNotes(notes: TextNotes, more: TextNotes): void {
  notes.abnormalText ||= more.abnormalText;
  notes.backslashes ||= more.backslashes;
  notes.falseNumbers ||= more.falseNumbers;
}

const [BACKSLASH, UNDERSCORE] = [0x5c, 0x5f];
const PLUS_MINUS = Buffer.from("+-");

const isDigit = (byte = 0): boolean => byte >= 0x30 && byte <= 0x39;

function hasUnderscoreInNumber(bytes: Buffer): boolean {
  for (let at = bytes.indexOf(UNDERSCORE); at >= 0; at = bytes.indexOf(UNDERSCORE, at + 1)) {
    if (isDigit(bytes[at - 1]) && isDigit(bytes[at + 1])) return true;
  }
  return false;
}
