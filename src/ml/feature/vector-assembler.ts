import { call } from "../../engine/plan/expression.js";
import { isVector, type Vector } from "../../engine/types/vector.js";
import type { IsOpen } from "../../typed/rows/names.js";
import { compact, concatenate } from "../numerics/vector-math.js";
import type {
  Contract,
  NoNullVector,
  NotLiteral,
  UnlessLiteral,
  Use,
  Uses,
} from "../stage/contract.js";
import { columnName, columnNames, resolveParameters } from "../stage/parameters.js";
import { asDouble, type Cell, type StageRow } from "../stage/stage-row.js";
import type { StageTable } from "../stage/stage-table.js";
import { extend, revive, score, Transformer } from "../stage/stage.js";
import {
  type Handled,
  type HandleInvalid,
  handleInvalid,
  type Handling,
  type NullUnder,
  withoutInvalid,
  WOULD_SKIP,
} from "./handle-invalid.js";

/** The parameters of `VectorAssembler`. */
export type VectorAssemblerOptions<
  In extends string = string,
  Out extends string = string,
  H extends Handling = Handling,
> = Columns<In, Out> & Handled<H>;

interface Columns<In extends string, Out extends string> {
  /** Columns of numbers, booleans or vectors, in the order of the vector's elements. */
  readonly inputCols: readonly In[];
  /** The vector column to add. */
  readonly outputCol: Out;
}

type Params<In extends string, Out extends string> = Columns<In, Out> & {
  readonly handleInvalid: HandleInvalid;
};

type Who = "VectorAssembler";

/** NaN can stand for a null number, but a null vector does not tell its width. */
type Kept<H> = [H] extends ["keep"] ? NoNullVector : never;

type Assembles<In extends string, Out extends string, H> = Contract<
  Uses<Who, In, number | bigint | boolean | Vector | NullUnder<H> | Kept<H>>,
  Use<Who, Out, Vector>,
  UnlessLiteral<Who, [Out]> | ([IsOpen<In>] extends [never] ? never : NotLiteral<Who>)
>;

/**
 * Joins columns into one vector column. By default a null or a NaN fails the query.
 *
 * @example
 * new VectorAssembler({ inputCols: ["age", "income"], outputCol: "features" }).transform(people);
 */
export class VectorAssembler<
  const In extends string = string,
  const Out extends string = string,
  const H extends Handling = Handling,
> extends Transformer<Assembles<In, Out, H>> {
  readonly kind = "VectorAssembler";
  /** Its parameters, with the defaults filled in. */
  readonly params: Params<In, Out>;

  constructor(options: VectorAssemblerOptions<In, Out, H>) {
    super();
    const table = { inputCols: columnNames, outputCol: columnName(), handleInvalid };
    const params = resolveParameters<Params<string, string>>(this.kind, table, options);
    this.params = params as Params<In, Out>;
  }

  static [revive](params: unknown): VectorAssembler {
    return new VectorAssembler(params as VectorAssemblerOptions);
  }

  [extend](table: StageTable): StageTable {
    const { inputCols: columns, outputCol, handleInvalid: handling } = this.params;
    const parts = columns.map((name) =>
      handling === "error" ? table.feature(name) : table.checked("kept_feature", name),
    );
    const valid = handling === "skip" ? withoutInvalid(table, columns) : table;
    return valid.add(outputCol, call("vector_assemble", ...parts), { kind: "assembled", columns });
  }

  [score](row: StageRow): void {
    const { inputCols, outputCol, handleInvalid: handling } = this.params;
    const parts = inputCols.map((name) =>
      handling === "error" ? row.feature(name) : lenientFeature(row, name, handling),
    );
    const numbers = row.numbers(inputCols);
    row.add(outputCol, (cells) => {
      const values = numbers(cells);
      return values === undefined ? concatenate(parts.map((part) => part(cells))) : compact(values);
    });
  }
}

function lenientFeature(
  row: StageRow,
  name: string,
  handling: "skip" | "keep",
): Cell<number | Vector> {
  const cell = row.nullable(name, "a number, a boolean or a vector", (value) =>
    isVector(value) ? value : asDouble(typeof value === "boolean" ? Number(value) : value),
  );
  return (cells) => {
    const value = cell(cells);
    if (value !== null && !Number.isNaN(value)) return value;
    if (handling === "keep") return NaN;
    return row.refuse(name, `holds ${value === null ? "a null" : "NaN"}. ${WOULD_SKIP}`);
  };
}
