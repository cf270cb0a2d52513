import "./typed/dataset/data-frame-as.js";
import "./typed/dataset/rdd-to-ds.js";
import "./typed/dataset/data-frame-functions.js";
import "./typed/streams/data-frame-as-stream.js";

export { Session } from "./typed/session/session.js";
export type { Catalog } from "./typed/session/catalog.js";
export type { UdfRegistration } from "./typed/session/udf-registration.js";
export type { Reader } from "./typed/session/reader.js";
export type { SqlOptions } from "./engine/api/engine-session.js";
export type { S3Options } from "./engine/stores/s3-options.js";
export type { SessionOptions } from "./engine/api/session-options.js";
export type { Progress } from "./engine/backend/backend.js";
export type { CsvOptions } from "./engine/files/csv/csv-options.js";
export type { ArrowTable } from "./engine/runtime/arrow-plan.js";
export type { JsonOptions } from "./engine/files/json/json-options.js";
export type { LibsvmOptions } from "./engine/files/libsvm.js";
export type { TextOptions } from "./engine/files/text-options.js";
export type { RejectedRow } from "./engine/runtime/rejected-rows.js";
export type { ReadMode } from "./engine/files/read-mode.js";
export type { Writer } from "./engine/api/writer.js";
export type { DatasetWriter } from "./typed/dataset/dataset-writer.js";
export type {
  CsvWriteOptions,
  FileWriteOptions,
  ParquetWriteOptions,
  WriteOptions,
} from "./engine/files/write-options.js";
export type { PostgresOptions } from "./engine/postgres/postgres-source.js";
export type { PostgresWriteOptions } from "./engine/postgres/postgres-sink.js";
export type { SaveMode } from "./engine/plan/sink.js";

export { Dataset, type Statistic } from "./typed/dataset/dataset.js";
export type {
  GroupedDataset,
  PivotedDataset,
  SubtotaledDataset,
} from "./typed/dataset/grouped-dataset.js";
export { DataFrame, type DropnaOptions } from "./engine/api/data-frame.js";
export type { Mode } from "./engine/api/mode.js";
export type { GroupedData, PendingAggregate } from "./engine/api/grouped-data.js";
export type { ShowOptions } from "./engine/api/table-actions.js";
export type { FunctionOptions } from "./engine/plan/user-function.js";
export type { JoinType } from "./engine/plan/combining.js";
export type { SampleOptions, SplitOptions } from "./engine/api/sampling.js";
export { Rdd } from "./engine/rdd/rdd.js";
export type { Joined } from "./engine/rdd/join.js";
export type { Orderable } from "./engine/rdd/order-text.js";
export type { TextFileOptions } from "./engine/rdd/text-file.js";
export { Row } from "./engine/api/row.js";
export type { ActionOptions } from "./engine/runtime/promise-form.js";

export type { StreamReader } from "./typed/streams/stream-reader.js";
export type { DatasetStreamWriter } from "./typed/streams/dataset-stream-writer.js";
export type { StreamWriter } from "./engine/api/stream-writer.js";
export type { StreamingQuery } from "./engine/api/streaming-query.js";
export type { OutputMode } from "./engine/plan/stream.js";
export type { StreamProgress } from "./engine/streams/request.js";
export type {
  ConsoleOptions,
  FileStreamWriteOptions,
  FolderStreamOptions,
  IterableOptions,
  RateOptions,
  StreamWriteOptions,
  Trigger,
} from "./engine/streams/stream-options.js";

export { f } from "./typed/functions/functions.js";
export type { Functions } from "./typed/functions/functions.js";
export type { Udf } from "./typed/functions/udf.js";
export type { When } from "./typed/functions/conditionals.js";
export type { GeneratorColumn } from "./typed/functions/signatures.js";
export type { CastName } from "./typed/columns/casts.js";
export type { Column, Columns, Ordering } from "./typed/columns/column.js";
export type { AggregateColumn, WindowFunction, WindowSpec } from "./typed/columns/window.js";
export type { SubtotalKey } from "./typed/functions/windows.js";
export type { Kind } from "./typed/columns/typed.js";
export type { SortOptions, SortOrder, UntypedColumn, UntypedWhen } from "./engine/api/column.js";

// The declaration of a helper that is generic over its row spells its result with these.
export type { Cast } from "./typed/dataset/arguments.js";
export type { OutputValue } from "./typed/dataset/outputs.js";
export type { LabelOf } from "./typed/dataset/pivot.js";
export type { Replaced } from "./typed/dataset/replace.js";
export type { Unpivoted } from "./typed/dataset/unpivot.js";
export type {
  Field as RowField,
  FieldsOf,
  NullableFields,
  Only,
  Put,
  RowFrom,
  WithoutNulls,
} from "./typed/rows/fields.js";

export { type ColumnSchema, t } from "./typed/schema/t.js";
export type { RowOf, Schema } from "./typed/schema/row-of.js";
export type { Decimal } from "./typed/columns/values.js";
export type { DataType, Field } from "./engine/types/data-type.js";
export {
  DayTimeInterval,
  type DayTimeParts,
  YearMonthInterval,
  type YearMonthParts,
} from "./engine/types/interval.js";
export type { DenseVector, SparseVector, Vector } from "./engine/types/vector.js";

export {
  AnalysisError,
  ConnectionError,
  ExecutionError,
  SchemaError,
  type TypedsetError,
  UnsupportedError,
} from "./engine/errors/errors.js";
