import type { $ZodCheckDef } from "zod/v4/core";
import { type DataType, isIntegral, types } from "../../engine/types/data-type.js";
import { type Declaration, noColumnType, plain } from "./declaration.js";
import { finite, literalOf, notNegative, oneOf, wholeBetween } from "./sql-checks.js";

const LARGEST_FLOAT = 3.4028234663852886e38;

/** The shortest number that rounds to a float, so that zod judges 0.1 and not 0.10000000149. */
function asWritten(float: unknown): unknown {
  if (typeof float !== "number" || float === 0) return float;
  for (let digits = 1; digits <= 9; digits++) {
    const short = Number(float.toPrecision(digits));
    if (Math.fround(short) === float && Math.abs(short) <= LARGEST_FLOAT) return short;
  }
  return float;
}

const formats: Partial<Record<string, Declaration>> = {
  safeint: plain(types.long, wholeBetween(Number.MIN_SAFE_INTEGER, Number.MAX_SAFE_INTEGER)),
  int32: plain(types.integer),
  uint32: plain(types.long, wholeBetween(0, 2 ** 32 - 1)),
  float32: { ...plain(types.float, finite), toZod: asWritten },
  float64: plain(types.double, finite),
  int64: plain(types.bigint),
  uint64: plain(types.bigint, notNegative),
};

/** The column that a numeric format such as `z.int32()` declares. */
export function formatOf(check: $ZodCheckDef): Declaration | undefined {
  const isNumeric = check.check === "number_format" || check.check === "bigint_format";
  return isNumeric && "format" in check ? formats[String(check.format)] : undefined;
}

/** The one type that holds the values of all these types. */
function commonType(all: readonly DataType[], path: string): DataType {
  const [first] = all;
  if (first === undefined) throw noColumnType(path, "null alone");
  const isNumber = (type: DataType): boolean =>
    type.kind === "float" || type.kind === "double" || (isIntegral(type) && type.kind !== "bigint");
  const same = all.every((type) => type.kind === first.kind);
  if (same && (isNumber(first) || ["string", "boolean", "bigint"].includes(first.kind)))
    return first;
  if (all.every(isNumber)) return all.every(isIntegral) ? types.long : types.double;
  throw noColumnType(path, "a union of unlike types");
}

/** A column that admits the null, or the `undefined`, that zod does. */
function withNulls(declared: Declaration, nulls: readonly unknown[]): Declaration {
  if (nulls.length === 0) return declared;
  return { ...declared, nullable: true, toZod: (value) => value ?? nulls[0] };
}

/** The column of an enum or a literal. */
export function declareMembers(values: readonly unknown[], path: string): Declaration {
  const nulls: unknown[] = values.filter((value) => value === null || value === undefined);
  const members = values
    .filter((value) => !nulls.includes(value))
    .map((value) => {
      const member = literalOf(value);
      if (member === undefined) throw noColumnType(path, `the literal ${String(value)}`);
      return member;
    });
  const type = commonType(
    members.map((member) => member.type),
    path,
  );
  return withNulls(plain(type, oneOf(members)), nulls);
}

/** The column of a union of these options and of `nulls`. */
export function declareUnion(
  options: readonly Declaration[],
  nulls: readonly unknown[],
  path: string,
): Declaration {
  const type = commonType(
    options.map((option) => option.type),
    path,
  );
  const ownNulls = options.filter((option) => option.nullable).map((option) => option.toZod(null));
  return withNulls(plain(type, "zod"), [...nulls, ...ownNulls]);
}
