import type { IfTyped, KindOf, Typed, Untyped, ValueOf } from "../columns/typed.js";
import type { FamilyOf, NullIn } from "../columns/values.js";
import type { IsUnion } from "../rows/names.js";
import type { Checked } from "../rows/problem.js";
import type { Entry } from "./maps.js";
import type { ArrayColumn, Collection, Elements, Struct } from "./nested-values.js";
import type { GeneratorColumn, Named } from "./signatures.js";

/** Under a name, a generator's only column stands alone, and several make a struct. */
export type Generated<Operands, Columns> = IfTyped<
  Named<Operands>,
  GeneratorColumn<
    [IsUnion<keyof Columns>] extends [never] ? Columns[keyof Columns] : Columns,
    KindOf<Operands>
  >
>;

/** Some columns, each of which can also be `Extra`. */
type Padded<Columns, Extra> = { -readonly [Name in keyof Columns]: Columns[Name] | Extra } & {};

type Exploded<V> = V extends readonly (infer Element)[]
  ? { col: Element }
  : V extends ReadonlyMap<infer Key, infer Value>
    ? Entry<Key, Value>
    : never;

type Explode<Position, Extra> = <Arg extends Collection>(
  collection: Arg,
) => Generated<Arg, Padded<Position & Exploded<ValueOf<Arg>>, Extra>>;

type Inline<Extra> = <Arg extends ArrayColumn<Struct | null>>(
  structs: Arg,
) => Generated<Arg, Padded<Exclude<Elements<Arg>, null>, Extra | NullIn<Elements<Arg>>>>;

/** A list cut into rows as long as `Width`. A short last row is filled with null. */
type Rows<
  Cells,
  Width extends unknown[],
  Row extends unknown[] = [],
> = Row["length"] extends Width["length"]
  ? [Row, ...(Cells extends [] ? [] : Rows<Cells, Width>)]
  : Cells extends [infer Cell, ...infer Rest]
    ? Rows<Rest, Width, [...Row, ValueOf<Cell>]>
    : Rows<[], Width, [...Row, null]>;

/** The narrowest rows of which `Count` hold all the cells, or `never` if they leave a row empty. */
type Layout<Cells extends unknown[], Count, Width extends unknown[] = [0]> =
  Rows<Cells, Width> extends infer All extends unknown[]
    ? All["length"] extends Count
      ? All[number]
      : All["length"] extends 1
        ? never
        : Layout<Cells, Count, [...Width, 0]>
    : never;

type Stacked<Row> = { [I in keyof Row & `${number}` as `col${I}`]: Row[I] } & {};

type MixedColumns<Columns> = {
  [Name in keyof Columns]: IsUnion<FamilyOf<Columns[Name]>>;
}[keyof Columns];

type StackProblems<Cells extends unknown[], Count> = IfTyped<
  Named<Cells[number]>,
  number extends Count | Cells["length"]
    ? "The number of rows and of values must be fixed."
    : [Layout<Cells, Count>] extends [never]
      ? "The values must reach the last row."
      : [MixedColumns<Stacked<Layout<Cells, Count>>>] extends [never]
        ? never
        : "The values of each column must be of one type.",
  never
>;

/** Functions that give many rows for one. Several columns stand under one name, as a struct. */
export interface GeneratorFunctions {
  /**
   * One row for each element of an array, or for each `{ key, value }` of a map.
   *
   * @example
   * lines.select((c) => ({ word: f.explode(f.split(c.value, " ")) }));
   */
  readonly explode: Explode<unknown, never>;
  /** The same as `explode`, with one row of nulls for a null or an empty collection. */
  readonly explodeOuter: Explode<unknown, null>;
  /** One row for each `{ pos, col }` of an array, or `{ pos, key, value }` of a map, from 0. */
  readonly posexplode: Explode<{ pos: number }, never>;
  /** The same as `posexplode`, with one row of nulls for a null or an empty collection. */
  readonly posexplodeOuter: Explode<{ pos: number }, null>;
  /** One row for each struct in an array, with a column for each field. */
  readonly inline: Inline<never>;
  /** The same as `inline`, with one row of nulls for a null or an empty array. */
  readonly inlineOuter: Inline<null>;
  /**
   * The columns laid out in `rows` rows, row by row, as `col0`, `col1` and so on.
   *
   * @example
   * f.stack(2, f.lit("low"), c.low, f.lit("high"), c.high); // { col0: string; col1: number }
   */
  readonly stack: <Count extends number, Cells extends [Cell, ...Cell[]]>(
    rows: Checked<Count, StackProblems<NoInfer<Cells>, Count>>,
    ...cells: Cells
  ) => Generated<Cells[number], Stacked<Layout<Cells, Count>>>;
}

type Cell = Typed<unknown> | Untyped | string;
