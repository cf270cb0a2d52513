import { foldList, mapList } from "../binding.js";
import type { Hasher } from "./hasher.js";
import { arithmeticOf, restOf, wordsOf } from "./words.js";

const width = { type: "UBIGINT", bits: 32 } as const;
const { constant, plus, times, rotate, scramble } = arithmeticOf(width);

function mix(hash: string, word: string): string {
  const mixed = times(rotate(times(word, 0xcc9e2d51), 15), 0x1b873593);
  return plus(`${rotate(`xor(${hash}, ${mixed})`, 13)} * ${constant(5)}`, constant(0xe6546b64));
}

function finish(hash: string, byteCount: string): string {
  const first = times(scramble(`xor(${hash}, CAST(${byteCount} AS UBIGINT))`, 16), 0x85ebca6b);
  return scramble(times(scramble(first, 13), 0xc2b2ae35), 16);
}

/** The 32-bit Murmur3 of Spark's `hash`. */
export const murmur3: Hasher = {
  ...width,
  int: (value, seed) => finish(mix(seed, value), "4"),
  long: (value, seed) =>
    finish(
      mix(mix(seed, `(${value} & ${constant(0xffffffff)})`), `(${value} >> ${constant(32)})`),
      "8",
    ),
  bytes(value, seed) {
    // Unlike the standard, Spark mixes each last byte in as a word of its own, with its sign.
    const last = mapList(
      wordsOf(restOf(value, 4), 1),
      (byte) => `if(${byte} < 128, ${byte}, ${byte} + ${constant(0xffffff00)})`,
    );
    const words = `${wordsOf(`hex(${value})`, 4)} || ${last}`;
    return finish(foldList(words, seed, mix), `octet_length(${value})`);
  },
};
