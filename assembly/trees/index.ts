export { binColumn } from "./binning";
export { addToMargins, descendAbsolute, descendLogistic, descendSquared } from "./boosting";
export { addEntries, enterCounts, enterSums } from "./histogram";
export { enumerate, partition } from "./partition";
export { addTotals, soleTarget } from "./totals";
