import { AnalysisError } from "../errors/errors.js";
import { crc32 } from "../sql/duckdb/hashes/crc32.js";
import { type Hasher, hashOf } from "../sql/duckdb/hashes/hasher.js";
import { murmur3 } from "../sql/duckdb/hashes/murmur3.js";
import { xxhash64 } from "../sql/duckdb/hashes/xxhash64.js";
import { refuseRow } from "../sql/duckdb/strings/characters.js";
import { bytesOf } from "../sql/duckdb/strings/encodings.js";
import { type DataType, isOrderable, types } from "../types/data-type.js";
import { define, type FunctionEntry } from "./entry.js";
import * as param from "./params.js";
import { bytes, total } from "./strings/text-params.js";

/** 0 stands for 256. */
const SHA2_SIZES: readonly unknown[] = [0, 224, 256, 384, 512];

const ofValues = (name: string, hasher: Hasher, type: DataType, summary: string): FunctionEntry =>
  define({
    ...total,
    name,
    summary,
    params: [param.anything],
    rest: param.anything,
    returns: (args) => {
      if (args.every((arg) => isOrderable(arg.type))) return type;
      throw new AnalysisError({
        errorClass: "DATATYPE_MISMATCH.HASH_MAP_TYPE",
        message: `${name} takes no map, since equal maps can list their entries in different orders.`,
      });
    },
    nullable: false,
    duckdb: (args) =>
      hashOf(
        hasher,
        args.map((arg) => [`${arg}`, arg.type]),
      ),
  });

export const hashFunctions: readonly FunctionEntry[] = [
  define({
    ...total,
    name: "md5",
    summary: "The MD5 digest of a string or binary value, in hexadecimal.",
    params: [bytes],
    returns: types.string,
    duckdb: "md5",
  }),
  define({
    ...total,
    name: "sha1",
    aliases: ["sha"],
    summary: "The SHA-1 digest of a string or binary value, in hexadecimal.",
    params: [bytes],
    returns: types.string,
    duckdb: "sha1",
  }),
  define({
    name: "sha2",
    kind: "scalar",
    summary:
      "The SHA-2 digest of 224, 256, 384 or 512 bits of a string or binary value, in hexadecimal.",
    embeddedLimits: "Only 256 bits.",
    params: [bytes, param.integer],
    returns: types.string,
    nullable: ([value, bits]) =>
      value.nullable || bits.kind !== "constant" || !SHA2_SIZES.includes(bits.value),
    duckdb: ([value, bits]) =>
      `CASE WHEN ${bits} IN (0, 256) THEN sha256(${value}) ` +
      `WHEN ${bits} IN (224, 384, 512) AND ${value} IS NOT NULL ` +
      `THEN ${refuseRow("compute sha2 of other than 256 bits")} END`,
  }),
  define({
    ...total,
    name: "crc32",
    summary: "The CRC-32 checksum of a string or binary value.",
    params: [bytes],
    returns: types.long,
    duckdb: ([value]) => crc32(bytesOf(value)),
  }),
  ofValues("hash", murmur3, types.integer, "Spark's 32-bit Murmur3 hash of some values."),
  ofValues("xxhash64", xxhash64, types.bigint, "Spark's 64-bit xxHash of some values."),
];
