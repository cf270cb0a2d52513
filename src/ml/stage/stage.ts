import * as Effect from "effect/Effect";
import { AnalysisError, type TypedsetError } from "../../engine/errors/errors.js";
import type { ActionOptions } from "../../engine/runtime/engine.js";
import type { Contract } from "./contract.js";
import type { Input, Output } from "./input.js";
import { StageTable } from "./stage-table.js";

// The methods that stages call on each other have symbols for names, which users cannot reach.
export const extend = Symbol("extend");
export const train = Symbol("train");

/**
 * Any transformer or estimator. It shows the compiler nothing of their columns, which would
 * otherwise steer inference and widen the names in a list of stages.
 */
export abstract class PipelineStage {
  /** The name of the stage's class in MLlib. */
  abstract readonly kind: string;

  /**
   * Adds the stage's columns to a table, lazily. An estimator cannot know their values, so it adds
   * columns of the right types: enough to check a whole pipeline before any row is read.
   */
  abstract [extend](table: StageTable): StageTable;
}

/** A stage that adds columns to a table. Fitted models are transformers. */
export abstract class Transformer<C extends Contract = Contract> extends PipelineStage {
  /** For the compiler only. */
  declare readonly "~contract": C;

  /** Adds this stage's columns. It is lazy: scoring runs in the engine, with the next action. */
  transform<Table, T = never>(table: Input<Table, T, C>): Output<Table, T, C> {
    return this[extend](StageTable.of(table, this.kind)).toCaller() as Output<Table, T, C>;
  }
}

/** A stage that learns a model from a table. */
export abstract class Estimator<
  C extends Contract = Contract,
  Model = Transformer,
> extends PipelineStage {
  /** For the compiler only. */
  declare readonly "~contract": C;
  /** For the compiler only. */
  declare readonly "~model": Model;

  /** Learns a model. The rows need not fit in memory, and on a cluster they stay there. */
  async fit<Table, T = never>(table: Input<Table, T, C>, options?: ActionOptions): Promise<Model> {
    const input = StageTable.of(table, this.kind);
    return input.run(Effect.andThen(this[extend](input).fields(), this[train](input)), options);
  }

  /** Learns from a table whose columns have been checked. */
  abstract [train](table: StageTable): Effect.Effect<Model, TypedsetError>;
}

// JavaScript callers get no compile error for this mistake, so tell them what to do.
Object.defineProperty(Estimator.prototype, "transform", {
  value(this: Estimator): never {
    const advice = "Await its fit(table), and call transform on the model that it gives.";
    throw new AnalysisError({ message: `${this.kind} is an estimator. ${advice}` });
  },
});
