import type { Operand } from "../../dialect.js";
import { mapList } from "../binding.js";
import { fail } from "../text.js";

/** The value of a literal argument. It is `undefined` for any other. */
export const literalIn = ({ term }: Operand): unknown =>
  term.kind === "constant" ? term.value : undefined;

/** The characters that Java holds as two units. */
export const WIDE_CHARACTER = "'[\\x{10000}-\\x{10ffff}]'";

export const isAscii = (text: string): string => `strlen(${text}) = length(${text})`;

/** The strings of a list, end to end. */
export const glued = (list: string): string => `array_to_string(${list}, '')`;

/** A text with `change` applied to each of its code points. */
export const mapCharacters = (text: string, change: (character: string) => string): string =>
  `if(${text} = '', '', ${glued(mapList(`string_split(${text}, '')`, change))})`;

/** Unlike `greatest`, this keeps a null. */
export const atLeastZero = (count: string): string => `if(${count} < 0, 0, ${count})`;

/** Fails on a row for which the embedded engine cannot give Spark's answer. */
export const refuseRow = (what: string): string =>
  fail("UNSUPPORTED_FEATURE", `The embedded engine cannot ${what}. Run this on a cluster.`);
