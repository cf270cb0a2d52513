import type { RecordBatch } from "apache-arrow";
import type { Effect } from "effect/Effect";
import type { Scope } from "effect/Scope";
import type { Stream } from "effect/Stream";
import type { Location, TypedsetError } from "../errors/errors.js";
import type { Meaning } from "../plan/meaning.js";
import type { Operator, Projection, Scan, Selection, Slice } from "../plan/operator.js";
import type { Sink } from "../plan/sink.js";
import type { FileSource } from "../plan/source.js";
import type { PostgresSource } from "../postgres/postgres-source.js";
import type { Frame } from "../runtime/execute.js";
import type { RunningStream } from "../streams/running-stream.js";
import type { StreamRequest } from "../streams/request.js";
import type { Dialect } from "../sql/dialect.js";
import type { Field } from "../types/data-type.js";
import type { Job } from "../user-code/job.js";
import type { Mllib } from "./mllib.js";

export interface Found extends Location {
  readonly value?: string | null | undefined;
}

/** What a plan needs of a table. */
export interface ScanRequest {
  readonly scan: Scan;
  /** What all the scan's rows pass through first, in turn. The engine still carries these out. */
  readonly steps: readonly (Projection | Selection | Slice)[];
}

/** What a back end knows of a column that it holds, by which it can compute on it more cheaply. */
export type ColumnForm =
  /** Decimals, none of which is further from zero than `most`. */
  | { readonly kind: "bounded"; readonly most: number }
  /** Strings of few values, held as small codes that sort as they do. `sql` reads those. */
  | { readonly kind: "coded"; readonly sql: string };

/** Something that a back end's SQL can read: an opened file, or rows that it holds. */
export interface Table {
  /** What `explain` calls it. */
  readonly description: string;
  readonly fields: readonly Field[];
  /** The SQL that follows `FROM`. */
  readonly from: string;
  /** For each field, the SQL that reads it. */
  readonly columns: readonly string[];
  /** For each field of a cached table, what it stood for in the plan that made it. */
  readonly meanings?: readonly (Meaning | undefined)[];
  /** For a cached table, how many rows it has, and how each field is held. */
  readonly rowCount?: number;
  readonly forms?: readonly (ColumnForm | undefined)[];
  /** The verb whose function made the rows, for errors in them. */
  readonly madeBy?: string;
  /** Its rows, if a function made them, so that an error can show the one that broke a check. */
  readonly rows?: Stream<RecordBatch, TypedsetError>;
  /** What errors call its one column, if that is none of the user's: "argument 1 of udf shout". */
  readonly subject?: string;
  /** Set if it stands for a stream, or for one batch of a stream. */
  readonly unbounded?: boolean;
  /** Set if a filter on a plain column lets the engine leave parts of the source unread. */
  readonly skipsRows?: boolean;
  /** Set if the rows are still elsewhere. It gives a table of the scan's columns alone, to read instead. */
  readonly fetch?: (request: ScanRequest) => Scoped<Table>;
  /** Finds the first place where a column holds a value, given as text, and its spelling there. */
  readonly locate?: (column: number, value: string | null) => Effect<Found>;
  /** The same for a value inside a column, at a path such as `items[].price`. */
  readonly locateWithin?: (path: string, value: string | null) => Effect<Found>;
  /** Gives the failure of the table's input that an error hides, or else that error. */
  readonly uncover?: (error: TypedsetError) => Effect<TypedsetError>;
  /** Restates a query's failure in the source's own terms, if this source caused it. */
  readonly diagnose?: (error: TypedsetError) => Effect<TypedsetError | undefined>;
}

/**
 * Tells which files a query needs, or gives `undefined` for all. `files` has one row for each: its
 * partition columns, and last its number.
 */
export type PartitionFilter = (files: Table) => Effect<ReadonlySet<number> | undefined>;

/** A compiled query, and the columns that it gives. */
export interface Query {
  readonly sql: string;
  readonly fields: readonly Field[];
}

/** A resource that lasts until the surrounding scope closes. */
export type Scoped<A> = Effect<A, TypedsetError, Scope>;

/** The tables that a cluster keeps. Names come in parts, such as `["sales", "orders"]`. */
export interface TableCatalog {
  /** Gives `undefined` if there is no such table. It may leave out columns that are not `wanted`. */
  open(name: readonly string[], wanted?: readonly Field[]): Scoped<Table | undefined>;
  /** The tables of a namespace, which is the current one if it has no parts. */
  list(namespace: readonly string[]): Effect<readonly string[], TypedsetError>;
}

/** SQL text for a back end that runs it as it is. */
export interface SqlStatement {
  /** The same for every action on one DataFrame, so that a command runs only once. */
  readonly identity: object;
  readonly text: string;
  readonly named: ReadonlyMap<string, unknown>;
  readonly positional: readonly unknown[];
  readonly views: readonly (readonly [name: string, query: Query])[];
}

/** The machines of a cluster, as a place for users' functions. */
export interface Executors {
  /** Says why they cannot run a job, as in "they have no Node", or gives `undefined` if they can. */
  obstacle(job: Job): Effect<string | undefined, TypedsetError>;
  /** A lazy table of the job's result. `input` gives the job's `fields`. */
  run(input: Query, job: Job): Scoped<Table>;
}

/**
 * What runs a plan. Names, types and checks are settled before a back end sees a query, so all
 * that it does is read files, hold rows and run SQL in its dialect.
 */
export interface Backend {
  readonly dialect: Dialect;
  /** Set if models are trained where the rows are. Otherwise a fit streams them to this process. */
  readonly mllib?: Mllib;
  readonly catalog?: TableCatalog;
  readonly executors?: Executors;
  /** Set if the back end runs streaming queries itself. Otherwise this process runs their batches. */
  readonly streams?: <E>(frame: Frame, request: StreamRequest<E>) => Scoped<RunningStream<E>>;
  /** Set if the back end speaks Spark's SQL itself. Otherwise the text is parsed into a plan. */
  readonly sql?: (statement: SqlStatement) => Scoped<Table>;
  /** Like `store`, for a back end whose stored tables would still carry their whole plan. */
  readonly checkpoint?: (query: Query) => Scoped<Table>;
  /** Readies a cache's stored table to be read many times. */
  readonly compact?: (table: Table) => Scoped<Table>;
  /**
   * The last rewrites of a query, which make up for what this engine's own optimizer misses. A query
   * that `fillsCache` may give its columns in forms that only `compact` understands.
   */
  readonly tune?: (root: Operator, fillsCache: boolean) => Operator;
  /** Finds a file's columns. Each action opens its sources anew. */
  open(source: FileSource, filter?: PartitionFilter): Scoped<Table>;
  openPostgres(source: PostgresSource): Scoped<Table>;
  /**
   * Takes rows in, keeping their order. This process's memory does not grow with them, unless they
   * came `from` there, in which case they may stay where they are quickest to read.
   */
  load(
    fields: readonly Field[],
    batches: Stream<RecordBatch, TypedsetError>,
    from?: "memory",
  ): Scoped<Table>;
  /** Runs a query and holds its result, keeping the order. */
  store(query: Query): Scoped<Table>;
  /**
   * Runs a query. The stream gives every row or fails, and interrupting it ends the query.
   * `whole` says that the reader will keep all the rows, so nothing is gained by pacing them.
   */
  run(query: Query, delivery: "whole" | "paced"): Stream<RecordBatch, TypedsetError>;
  /** Tells ahead of costly work whether a sink's save mode lets a write go on, or fails as it would. */
  readonly admits?: (sink: Sink) => Effect<boolean, TypedsetError>;
  /** Runs a query into a sink, whose options have been checked against the query's columns. */
  write(query: Query, sink: Sink): Scoped<void>;
}

/** How far a running query or fit has come. */
export interface Progress {
  /** For a fit, the stage that is learning, such as `stages[2] KMeans`. */
  readonly stage?: string;
  /** From 0 to 1, as the engine estimates it. */
  readonly fraction: number;
}
