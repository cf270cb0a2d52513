import * as Effect from "effect/Effect";
import * as Scope from "effect/Scope";
import { Analysis } from "../analyzer/analysis.js";
import { analyze, type Bindings } from "../analyzer/analyze.js";
import { outline } from "../analyzer/declared-fields.js";
import { requireBatch } from "../analyzer/streams.js";
import type { Query, Scoped, Table } from "../backend/backend.js";
import { attempt } from "../errors/attempt.js";
import type { TypedsetError } from "../errors/errors.js";
import type { Operator } from "../plan/operator.js";
import type { Read, Relation } from "../plan/relation.js";
import { inputsFirst } from "../plan/traverse.js";
import { optimize } from "../rewrites/optimize.js";
import type { Field } from "../types/data-type.js";
import { limitCuts } from "./cuts/limit-cuts.js";
import { isCut, placeCuts } from "./cuts/place-cuts.js";
import type { Engine } from "./engine.js";
import { fetchScans } from "./fetch-scans.js";
import { LOCAL_ROWS, loadLocalRows } from "./load-local-rows.js";
import { openSource } from "./open-source.js";
import { partitionFilter } from "./partition-filter.js";
import { type Batches, type Delivery, fieldsOf, PlanQueries } from "./plan-queries.js";

/** A plan, and the session that it runs in. */
export interface Frame {
  readonly engine: Engine;
  readonly plan: Relation;
}

export interface Execution {
  readonly fields: readonly Field[];
  readonly batches: Batches;
}

/** Analyzes a plan. It opens files to learn their columns, but computes and loads nothing. */
export const inspect = (
  frame: Frame,
  analysis = new Analysis(),
): Effect.Effect<Operator, TypedsetError> =>
  Effect.scoped(
    Effect.flatMap(outlineSources(frame, analysis), (tables) =>
      attempt(() => analyze(frame.plan, tables, analysis)),
    ),
  );

/** Makes a plan ready to run. The batches can be read for as long as the scope is open. */
export function execute(frame: Frame, delivery: Delivery): Scoped<Execution> {
  return Effect.flatMap(planOf(frame), ({ fields, result }) =>
    Effect.map(result.batches(delivery), (batches) => ({ fields, batches })),
  );
}

/** Hands a plan's query to some other work of the back end, such as a fit. */
export function submit<A>(
  frame: Frame,
  work: (query: Query, fields: readonly Field[]) => Scoped<A>,
): Scoped<A> {
  return Effect.flatMap(prepare(frame), ({ query, fields, explain }) =>
    Effect.catch(work(query, fields), explain),
  );
}

/** Binds, analyzes and compiles a plan. The query can run for as long as the scope is open. */
export const prepare = Effect.fnUntraced(function* (frame: Frame, fillsCache?: boolean) {
  const { result, fields, meanings, explain } = yield* planOf(frame);
  return { query: yield* result.query(fillsCache), fields, meanings, explain };
});

/** Binds and analyzes a plan. None of its own functions runs until its `result` is asked for. */
export const planOf = Effect.fnUntraced(function* (frame: Frame) {
  const { engine } = frame;
  const analysis = new Analysis();
  const tables = yield* bindSources(frame, analysis);
  const analyzed = yield* attempt(() => analyze(frame.plan, tables, analysis));
  const optimized = yield* attempt(() => optimize(analyzed, analysis));
  const queries = new PlanQueries(engine.backend, tables.values());
  return {
    result: yield* resultOf(engine, queries, optimized),
    hasCuts: () => hasCuts(optimized),
    fields: fieldsOf(analyzed),
    meanings: analyzed.output.map(({ id }) => analysis.meanings.get(id)),
    explain: queries.explain,
  };
});

/** A plan's rows, in either of the forms that an action can want. */
interface Result {
  query(fillsCache?: boolean): Scoped<Query>;
  batches(delivery: Delivery): Scoped<Batches>;
}

const hasCuts = (plan: Operator): boolean => inputsFirst(plan).some(isCut);

/** Readies an optimized plan, whose tables `queries` knows. */
export const resultOf = (engine: Engine, queries: PlanQueries, plan: Operator): Scoped<Result> =>
  hasCuts(plan) ? cutResult(engine, queries, plan) : wholeResult(queries, plan);

const wholeResult = (queries: PlanQueries, plan: Operator): Scoped<Result> =>
  Effect.map(fetchScans(plan), (root) => ({
    query: (fillsCache) => queries.write(root, fillsCache),
    batches: (delivery) => Effect.map(queries.write(root), (query) => queries.run(query, delivery)),
  }));

const cutResult = (engine: Engine, queries: PlanQueries, plan: Operator): Scoped<Result> =>
  Effect.gen(function* () {
    const { CutPlan } = yield* Effect.promise(() => import("./cuts/cut-plan.js"));
    const placed = yield* placeCuts(engine, plan);
    return new CutPlan(engine, queries, yield* fetchScans(limitCuts(placed)));
  });

/** Binds each source to its columns alone, and each cache to its table if it has one. */
const outlineSources = Effect.fnUntraced(function* (frame: Frame, analysis: Analysis) {
  const { engine, plan } = frame;
  const tables = new Map<Relation, Table>();
  const isHeld = (node: Relation): boolean => engine.tables.peek(node) !== undefined;
  for (const node of inputsFirst(plan, (each) => (isHeld(each) ? [] : each.inputs))) {
    const held = engine.tables.peek(node);
    if (held !== undefined) tables.set(node, held);
    else if (node.kind === "read") tables.set(node, yield* openRead(frame, node, analysis));
    else if (node.kind === "local") tables.set(node, outline(LOCAL_ROWS, node.fields));
    else if (node.kind === "readStream")
      tables.set(node, {
        ...outline(`${node.source.format} stream`, node.fields),
        unbounded: true,
      });
    else if (node.kind === "generated")
      tables.set(node, outline(node.description, yield* node.fields));
  }
  return tables;
});

/** So few rows load too quickly to be worth a second analysis, which also opens every file again. */
const FEW_ROWS = 1000;

function isSlowToBind(node: Relation): boolean {
  if (node.kind !== "local") return node.kind !== "read";
  return (node.blocks?.length ?? 0) > 0 || (node.columns[0]?.length ?? 0) > FEW_ROWS;
}

/** Binds each source and each cache to a table that has its rows. `streams` has those of a batch. */
export const bindSources = Effect.fnUntraced(function* (
  frame: Frame,
  analysis: Analysis,
  streams: Bindings = new Map(),
): Effect.fn.Return<Bindings, TypedsetError, Scope.Scope> {
  const { engine, plan } = frame;
  const isCached = (node: Relation): boolean =>
    node.kind === "cache" && !engine.tables.isReleased(node);
  yield* attempt(() => {
    if (streams.size === 0) requireBatch(plan);
  });
  const sources = inputsFirst(plan, (node) => (isCached(node) ? [] : node.inputs)).filter(
    (node) =>
      isCached(node) ||
      (node.inputs.length === 0 &&
        node.kind !== "range" &&
        node.kind !== "values" &&
        !streams.has(node)),
  );
  // A mistake in the plan should not wait for rows to be loaded or cached.
  if (sources.some((node) => isSlowToBind(node) && engine.tables.peek(node) === undefined)) {
    yield* inspect(frame);
  }
  const tables = new Map<Relation, Table>(streams);
  for (const node of sources) tables.set(node, yield* bind(frame, node, analysis));
  return tables;
});

const openRead = ({ engine, plan }: Frame, node: Read, { startedAt }: Analysis): Scoped<Table> =>
  openSource(engine, node.source, partitionFilter(engine.backend, plan, node, startedAt));

function bind(frame: Frame, node: Relation, analysis: Analysis): Scoped<Table> {
  const { engine } = frame;
  const { backend, tables } = engine;
  switch (node.kind) {
    case "read":
      return openRead(frame, node, analysis);
    case "local":
      return tables.borrow(node, loadLocalRows(backend, node.fields, node.columns, 0, node.blocks));
    case "generated":
      return Effect.flatMap(node.fields, (fields) =>
        backend.load(fields, node.batches, node.isInMemory === true ? "memory" : undefined),
      );
    default: {
      const stored = store({ engine, plan: node.inputs[0] ?? node }, true);
      return tables.borrow(node, Effect.flatMap(stored, backend.compact ?? Effect.succeed));
    }
  }
}

/** Holds a plan's result in the caller's scope. Its sources are let go as soon as it is stored. */
export function store(frame: Frame, fillsCache = false): Scoped<Table> {
  return Effect.scopedWith((sources) =>
    Effect.flatMap(
      Scope.provide(prepare(frame, fillsCache), sources),
      ({ query, fields, meanings, explain }) =>
        frame.engine.backend.store(query).pipe(
          Effect.catch(explain),
          Effect.map((table) => ({ ...table, fields, meanings, description: "cached rows" })),
        ),
    ),
  );
}
