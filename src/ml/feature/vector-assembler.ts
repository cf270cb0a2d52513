import { call } from "../../engine/plan/expression.js";
import type { Vector } from "../../engine/types/vector.js";
import type { IsOpen } from "../../typed/rows/names.js";
import type { Contract, NotLiteral, UnlessLiteral, Use, Uses } from "../stage/contract.js";
import { columnName, columnNames, resolveParameters } from "../stage/parameters.js";
import type { StageTable } from "../stage/stage-table.js";
import { extend, Transformer } from "../stage/stage.js";

/** The parameters of `VectorAssembler`. */
export interface VectorAssemblerOptions<In extends string = string, Out extends string = string> {
  /** Columns of numbers, booleans or vectors, in the order of the vector's elements. */
  readonly inputCols: readonly In[];
  /** The vector column to add. */
  readonly outputCol: Out;
}

type Who = "VectorAssembler";

type Assembles<In extends string, Out extends string> = Contract<
  Uses<Who, In, number | bigint | boolean | Vector>,
  Use<Who, Out, Vector>,
  UnlessLiteral<Who, [Out]> | ([IsOpen<In>] extends [never] ? never : NotLiteral<Who>)
>;

/**
 * Joins columns into one vector column. A null or a NaN fails the query.
 *
 * @example
 * new VectorAssembler({ inputCols: ["age", "income"], outputCol: "features" }).transform(people);
 */
export class VectorAssembler<
  const In extends string = string,
  const Out extends string = string,
> extends Transformer<Assembles<In, Out>> {
  readonly kind = "VectorAssembler";
  /** The parameters that it was given. */
  readonly params: VectorAssemblerOptions<In, Out>;

  constructor(options: VectorAssemblerOptions<In, Out>) {
    super();
    const table = { inputCols: columnNames, outputCol: columnName() };
    const params = resolveParameters<VectorAssemblerOptions>(this.kind, table, options);
    this.params = params as VectorAssemblerOptions<In, Out>;
  }

  [extend](table: StageTable): StageTable {
    const parts = this.params.inputCols.map((name) => table.feature(name));
    return table.add(this.params.outputCol, call("vector_assemble", ...parts));
  }
}
