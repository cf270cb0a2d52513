import type { Orderable } from "../columns/values.js";
import type { ColumnOf, RowWise } from "./signatures.js";
import type { TextOrBytes } from "./strings.js";

/** Anything with no map in it. */
type Hashable = [first: ColumnOf<Orderable>, ...rest: ColumnOf<Orderable>[]];

/** Digests and hashes. A string is hashed as UTF-8. */
export interface HashFunctions {
  /** The MD5 digest, in hexadecimal. */
  readonly md5: RowWise<[value: TextOrBytes], string>;
  /** The SHA-1 digest, in hexadecimal. */
  readonly sha1: RowWise<[value: TextOrBytes], string>;
  /** The SHA-2 digest, in hexadecimal. The embedded engine has only that of 256 bits. */
  readonly sha2: RowWise<[value: TextOrBytes, bits: 224 | 256 | 384 | 512], string>;
  /** The CRC-32 checksum. */
  readonly crc32: RowWise<[value: TextOrBytes], number>;
  /** Spark's 32-bit Murmur3 hash of some columns. It depends on their column types. Never null. */
  readonly hash: RowWise<Hashable, number, "never">;
  /** Spark's 64-bit xxHash of some columns. It depends on their column types. Never null. */
  readonly xxhash64: RowWise<Hashable, bigint, "never">;
}
