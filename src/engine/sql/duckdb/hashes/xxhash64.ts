import { bind, bindAll, foldList, lambda } from "../binding.js";
import type { Hasher } from "./hasher.js";
import { arithmeticOf, restOf, wordsOf } from "./words.js";

const width = { type: "UHUGEINT", bits: 64 } as const;
const { constant, plus, times, rotate, scramble } = arithmeticOf(width);

const P1 = 0x9e3779b185ebca87n;
const P2 = 0xc2b2ae3d27d4eb4fn;
const P3 = 0x165667b19e3779f9n;
const P4 = 0x85ebca77c2b2ae63n;
const P5 = 0x27d4eb2f165667c5n;

const round = (lane: string, word: string): string =>
  times(rotate(plus(lane, times(word, P2)), 31), P1);

const merge = (hash: string, word: string): string => `xor(${hash}, ${round(constant(0), word)})`;

const mixLong = (hash: string, word: string): string =>
  plus(times(rotate(merge(hash, word), 27), P1), constant(P4));

const mixInt = (hash: string, word: string): string =>
  plus(times(rotate(`xor(${hash}, ${times(word, P1)})`, 23), P2), constant(P3));

const mixByte = (hash: string, byte: string): string =>
  times(rotate(`xor(${hash}, ${times(byte, P5)})`, 11), P1);

const finish = (hash: string): string =>
  scramble(times(scramble(times(scramble(hash, 33), P2), 29), P3), 32);

const words = (hex: string, size: number): string => `CAST(${wordsOf(hex, size)} AS UHUGEINT[])`;

/** The hash of the whole stripes of 32 bytes, whose words go to four lanes in turn. */
function stripes(bytes: string, seed: string): string {
  return bind(words(`left(hex(${bytes}), 64 * (octet_length(${bytes}) // 32))`, 8), (all) => {
    const lane = (place: number, offset: bigint): string => {
      const own = `list_filter(${all}, ${lambda(2, (_, i) => `(${i} - 1) % 4 = ${place}`)})`;
      return foldList(own, plus(seed, constant(BigInt.asUintN(64, offset))), round);
    };
    const lanes = { a: lane(0, P1 + P2), b: lane(1, P2), c: lane(2, 0n), d: lane(3, -P1) };
    return bindAll(lanes, ({ a, b, c, d }) =>
      foldList(
        `[${a}, ${b}, ${c}, ${d}]`,
        plus(`${rotate(a, 1)} + ${rotate(b, 7)}`, `${rotate(c, 12)} + ${rotate(d, 18)}`),
        (hash, each) => plus(times(merge(hash, each), P1), constant(P4)),
      ),
    );
  });
}

export const xxhash64: Hasher = {
  ...width,
  int: (value, seed) => finish(mixInt(plus(seed, constant(P5 + 4n)), value)),
  long: (value, seed) => finish(mixLong(plus(seed, constant(P5 + 8n)), value)),
  bytes(value, seed) {
    const size = `octet_length(${value})`;
    const start = `if(${size} < 32, ${seed} + ${constant(P5)}, ${stripes(value, seed)})`;
    const sized = plus(start, `CAST(${size} AS UHUGEINT)`);
    const longs = foldList(words(restOf(value, 32), 8), sized, mixLong);
    const ints = foldList(words(restOf(value, 8), 4), longs, mixInt);
    return finish(foldList(words(restOf(value, 4), 1), ints, mixByte));
  },
};
