/** On tables of a few rows, compiling code and scheduling tasks is nearly all that Spark does. */
export const smallQuerySettings = {
  "spark.sql.shuffle.partitions": 1,
  "spark.sql.leafNodeDefaultParallelism": 1,
  "spark.sql.adaptive.enabled": false,
  "spark.sql.autoBroadcastJoinThreshold": -1,
  "spark.sql.codegen.wholeStage": false,
  "spark.sql.codegen.factoryMode": "NO_CODEGEN",
};
