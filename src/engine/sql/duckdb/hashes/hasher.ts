import { type DataType, vectorLayout } from "../../../types/data-type.js";
import { bind, foldList } from "../binding.js";
import { fieldOf } from "../nested.js";

/**
 * A hash function, as SQL. Values, seeds and results are whole numbers with no sign, held in a
 * type with room for the product of two. A method may repeat its arguments.
 */
export interface Hasher {
  readonly type: "UBIGINT" | "UHUGEINT";
  readonly bits: number;
  /** Hashes 32 bits. */
  int(value: string, seed: string): string;
  /** Hashes 64 bits. */
  long(value: string, seed: string): string;
  bytes(value: string, seed: string): string;
}

const SEED = 42;
const MOST_LONG_DIGITS = 18;

/** Spark's hash of some values: each is hashed with the hash so far as its seed. */
export function hashOf(hasher: Hasher, values: readonly (readonly [string, DataType])[]): string {
  const hash = chained(hasher, values, `CAST(${SEED} AS ${hasher.type})`);
  const half = 2n ** BigInt(hasher.bits - 1);
  return `xor(CAST(${hash} AS HUGEINT), ${half}) - ${half}`;
}

const chained = (
  hasher: Hasher,
  values: readonly (readonly [string, DataType])[],
  seed: string,
): string =>
  values.reduce((hash, [value, type]) => bind(hash, (it) => hashed(hasher, value, type, it)), seed);

/** A null leaves the seed as it is. */
const hashed = (hasher: Hasher, value: string, type: DataType, seed: string): string =>
  `CASE WHEN ${value} IS NULL THEN ${seed} ELSE ${present(hasher, value, type, seed)} END`;

function present(hasher: Hasher, value: string, type: DataType, seed: string): string {
  const of = (method: "int" | "long", number: string): string => {
    const mask = 2n ** (method === "int" ? 32n : 64n) - 1n;
    const bits = `CAST(CAST(${number} AS HUGEINT) & ${mask} AS ${hasher.type})`;
    return bind(bits, (it) => hasher[method](it, seed));
  };
  switch (type.kind) {
    case "boolean":
    case "byte":
    case "short":
    case "integer":
    case "yearMonthInterval":
      return of("int", value);
    case "long":
    case "bigint":
    case "dayTimeInterval":
      return of("long", value);
    case "date":
      return of("int", `${value} - DATE '1970-01-01'`);
    case "timestamp":
    case "timestampNtz":
      return of("long", `epoch_us(${value})`);
    case "float":
      return of("int", floatingBits(value, "INTEGER", 0x7fc00000n));
    case "double":
      return of("long", floatingBits(value, "BIGINT", 0x7ff8000000000000n));
    case "decimal": {
      const unscaled = `CAST(replace(CAST(${value} AS VARCHAR), '.', '') AS HUGEINT)`;
      if (type.precision <= MOST_LONG_DIGITS) return of("long", unscaled);
      return bind(fewestBytes(unscaled), (it) => hasher.bytes(it, seed));
    }
    case "string":
      return hasher.bytes(`encode(${value})`, seed);
    case "binary":
      return hasher.bytes(value, seed);
    case "array": {
      const places = `CAST(generate_series(1, len(${value})) AS ${hasher.type}[])`;
      return foldList(places, seed, (hash, i) =>
        bind(`${value}[CAST(${i} AS BIGINT)]`, (it) => hashed(hasher, it, type.element, hash)),
      );
    }
    case "struct":
      return chained(
        hasher,
        type.fields.map((field, i) => [fieldOf(value, i), field.type]),
        seed,
      );
    case "vector":
      return present(hasher, value, vectorLayout, seed);
    // A null has no value to hash, and the analyzer refuses a map.
    case "null":
    case "map":
      return seed;
  }
}

/** Both zeros hash alike, and so does every NaN. */
const floatingBits = (value: string, as: string, nan: bigint): string =>
  `CASE WHEN ${value} = 0 THEN 0 WHEN isnan(${value}) THEN ${nan} ELSE CAST(CAST(${value} AS BIT) AS ${as}) END`;

/** A whole number in two's complement, in as few bytes as hold its sign. */
function fewestBytes(number: string): string {
  const spare = "^(?:00)+([0-7])|^(?:FF)+([89A-F])";
  return `unhex(regexp_replace(lpad(hex(${number}), 32, '0'), '${spare}', '\\1\\2'))`;
}
