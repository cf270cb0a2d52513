import { foldList } from "../binding.js";
import { wordsOf } from "./words.js";

const POLYNOMIAL = 0xedb88320;
const ALL_BITS = "CAST(4294967295 AS UBIGINT)";

const remainders = Array.from({ length: 256 }, (_, byte) => {
  let rest = byte;
  for (let bit = 0; bit < 8; bit++) rest = (rest >>> 1) ^ (rest & 1 ? POLYNOMIAL : 0);
  return rest >>> 0;
});

/** The checksum of zip and gzip. */
export function crc32(bytes: string): string {
  const table = `CAST('[${remainders.join(",")}]' AS UBIGINT[])`;
  const step = (sum: string, byte: string): string =>
    `xor(${sum} >> 8, ${table}[CAST(xor(${sum}, ${byte}) & 255 AS BIGINT) + 1])`;
  return `xor(${foldList(wordsOf(`hex(${bytes})`, 1), ALL_BITS, step)}, ${ALL_BITS})`;
}
