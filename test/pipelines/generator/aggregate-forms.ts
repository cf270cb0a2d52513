import { forms } from "./forms.js";

/** Aggregates whose result ignores the order of rows. `@` is where `.over(...)` may go. */
export const aggregateForms = forms(`
  number = f.count($[|$(T)])@
  number = f.countIf($(boolean))@
  boolean = f.$[boolAnd|boolOr]($(boolean))@
  W = f.$[bitAnd|bitOr|bitXor]($(W))@
  N ~ f.$[sum|sum|trySum]($(N))@
  number ~ f.$[avg|tryAvg]($(W))@
  decimal = f.$[avg|tryAvg]($(decimal))@
  O = f.$[min|max]($(O))@
  number ~ f.$[stddev|stddevPop|variance|varPop]($(N))@
  number ~ f.$[covarPop|covarSamp|regrCount|regrSxy]($(N), $(M))@
  array<O> = f.sortArray(f.$[collectList|collectSet]($(O))@)
`);

/** Aggregates that Spark takes over no frame. */
export const groupForms = forms(`
  number = f.countDistinct($(O)$[|, $(S)])
  number ~ f.median($(N))
  number ~ f.$[percentile|percentileDisc]($(N), $[0|0.25|1])
  K = f.mode($(K), true)
`);

/** Window functions that give equal keys equal results, and take no frame. */
export const rankForms = forms(`
  number = f.$[rank|denseRank|percentRank|cumeDist]()@
`);

/** Window functions that need a total order, and take no frame. */
export const positionForms = forms(`
  number = f.$[rowNumber()|ntile(3)]@
  T = f.$[lag|lead]($(T)$[|, 2|, 0])@
  T = f.$[lag|lead]($(T), 1, $(T?))@
`);

/** Functions of a frame that need a total order. */
export const sequenceForms = forms(`
  T = f.$[first|last]($(T)$[|, true])@
  T = f.nthValue($(T), $[1|2]$[|, true])@
  array<T> = f.collectList($(T))@
`);
