import type { Suite } from "../harness/suite.js";
import { californiaSuite } from "./california/suite.js";
import { clusterSuite } from "./cluster/suite.js";
import { csvSuite } from "./csv/suite.js";
import { eventsSuite } from "./events/suite.js";
import { learnersSuite } from "./learners/suite.js";
import { ordersSuite } from "./orders/suite.js";
import { parallelSuite } from "./parallel/suite.js";
import { predictSuite } from "./predict/suite.js";
import { ratingsSuite } from "./ratings/suite.js";
import { streamsSuite } from "./streams/suite.js";
import { tinySuite } from "./tiny/suite.js";
import { tpchSuite } from "./tpch/suite.js";

export const suites: readonly Suite[] = [
  tpchSuite,
  eventsSuite,
  csvSuite,
  ordersSuite,
  tinySuite,
  californiaSuite,
  learnersSuite,
  ratingsSuite,
  predictSuite,
  clusterSuite,
  parallelSuite,
  streamsSuite,
];
