import { types } from "../types/data-type.js";
import { define, type FunctionEntry } from "./entry.js";
import * as param from "./params.js";

const POSITION = "row_number() OVER ()";

/**
 * The position is hashed before the seed joins in, so that near seeds do not give the same draws
 * reordered. The top 53 bits then fill a double.
 */
const drawAt = (seed: string): string =>
  `(CAST(hash(xor(hash(${POSITION}), hash(hash(${seed})))) >> 11 AS DOUBLE) / ${2 ** 53})`;

const OWN_DRAWS = "A seed gives other numbers than it does on Spark.";

/** `write` turns independent uniform draws, which it asks for by number, into the result. */
function random(
  name: string,
  summary: string,
  write: (draw: (index: number) => string) => string,
): FunctionEntry {
  const unseeded = define({
    name,
    kind: "scalar",
    summary: `${summary} With a seed, the same rows in the same order get the same numbers.`,
    embeddedLimits: OWN_DRAWS,
    volatile: true,
    neverFails: true,
    params: [param.optional(param.constant(param.long))],
    returns: types.double,
    nullable: false,
    display: (args) => `${name}(${args.join()})`,
    duckdb: ([seed]) =>
      write((index) => {
        if (seed === undefined) return "random()";
        return drawAt(
          index === 0 ? `coalesce(${seed}, 0)` : `hash(coalesce(${seed}, 0), ${index})`,
        );
      }),
  });
  const seeded = { ...unseeded, positional: true };
  return { ...unseeded, overload: (args) => (args.length > 0 ? seeded : undefined) };
}

export const randomFunctions: readonly FunctionEntry[] = [
  define({
    name: "position_draw",
    kind: "scalar",
    summary: "A number in [0, 1) that depends only on a seed and on the row's position.",
    internal: true,
    volatile: true,
    positional: true,
    params: [param.constant(param.long)],
    returns: types.double,
    nullable: false,
    duckdb: ([seed]) => drawAt(`${seed}`),
    spark: "rand",
  }),
  { ...random("rand", "A random number in [0, 1).", (draw) => draw(0)), aliases: ["random"] },
  // The Box-Muller transform.
  random(
    "randn",
    "A random number from the standard normal distribution.",
    (draw) => `sqrt(-2 * ln(greatest(${draw(0)}, 1e-16))) * cos(2 * pi() * ${draw(1)})`,
  ),
  define({
    name: "monotonically_increasing_id",
    kind: "scalar",
    summary: "A number that is unique to each row and grows with its position, perhaps with gaps.",
    volatile: true,
    neverFails: true,
    positional: true,
    params: [],
    returns: types.long,
    nullable: false,
    duckdb: () => `${POSITION} - 1`,
  }),
  define({
    name: "uuid",
    kind: "scalar",
    summary: "A random UUID of version 4, as text.",
    volatile: true,
    neverFails: true,
    params: [],
    returns: types.string,
    nullable: false,
    duckdb: "uuidv4",
  }),
];
