import { forms } from "./forms.js";

const arrays = forms(`
  array<T> = f.array($(T), $(T))
  array<T> = f.$[arrayAppend|arrayPrepend]($(array<T>), $(T?))
  array<T> = f.arrayInsert($(array<T>), $[1|-1|4], $(T?))
  array<T> = f.$[arrayCompact|reverse]($(array<T>))
  array<T> = f.arrayRepeat($(T), $[0|2])
  array<T> = f.concat($(array<T>), $(array<T>))
  array<T> = f.flatten($(array<array<T>>))
  array<T> = f.slice($(array<T>), $[1|2|-1], $[0|2])
  array<O> = f.$[arrayDistinct|sortArray|arraySort]($(array<O>))
  array<O> = f.$[arrayUnion|arrayIntersect|arrayExcept]($(array<O>), $(array<O>))
  array<O> = f.arrayRemove($(array<O>), $(O))
  array<number> = f.sequence($[1|-2], f.length($(string)))
  array<struct<a:S,b:T>> = f.arraysZip({ a: $(array<S>), b: $(array<T>) })
  T = f.$[get|tryElementAt]($(array<T>), $[1|2|-1])
  T = f.array($(T), $(T)).getItem($[0|1])
  O = f.$[arrayMin|arrayMax]($(array<O>))
  number = f.$[size|arraySize|cardinality]($(array<T>))
  number = f.arrayPosition($(array<O>), $(O))
  boolean = f.arrayContains($(array<O>), $(O))
  boolean = f.arraysOverlap($(array<O>), $(array<O>))
  string = f.arrayJoin($(array<S>), "-"$[|, "?"])
`);

const structsAndMaps = forms(`
  struct<a:S,b:K> = f.struct({ a: $(S), b: $(K) })
  number = $(struct<a:number,b:string>).getField("a")
  string = $(struct<a:number,b:string>).getField("b")
  T = f.struct({ a: $(U), b: $(T) }).getField("b")
  array<number> = $(array<struct<a:number,b:string>>).getField("a")
  map<string,T> = f.map([["a", $(T?)], ["b", $(T?)]])
  map<string,T> = f.mapConcat($(map<string,T>), f.map([[f.concat(f.lit("#"), f.typeof($(S))), $(T)]]))
  map<string,T> = f.mapFromArrays(f.array(f.lit("a"), f.lit("z")), f.array($(T), $(T)))
  map<K,T> = f.mapFromEntries(f.mapEntries($(map<K,T>)))
  map<string,string> = f.strToMap($(string), ";", " ")
  array<K> = f.mapKeys($(map<K,T>))
  array<T> = f.mapValues($(map<K,T>))
  T = $(map<K,T>).getItem($(K))
  T = f.$[elementAt|tryElementAt]($(map<string,T>), $(string?))
  number = f.size($(map<K,T>))
  boolean = f.mapContainsKey($(map<K,T>), $(K))
`);

const higherOrder = forms(`
  array<T> = f.transform($(array<U>), (x) => $(T; x=U))
  array<T> = f.transform($(array<U>), (x, i) => $(T; x=U i=number))
  array<T> = f.filter($(array<T>), (x) => $(boolean; x=T))
  array<T> = f.zipWith($(array<T>), $(array<U>), (x, y) => $(T; x=T y=U))
  boolean = f.$[exists|forall]($(array<T>), (x) => $(boolean; x=T))
  K = f.aggregate($(array<K>), $(K), (y, x) => f.$[greatest|coalesce](x, y))
  number = f.aggregate($(array<number>), $(number?), (y, x) => y.add(x))
  map<K,T> = f.mapFilter($(map<K,T>), (k, x) => $(boolean; k=K x=T))
  map<K,T> = f.transformValues($(map<K,U>), (k, x) => $(T; k=K x=U))
  map<string,T> = f.transformKeys($(map<K,T>), (k) => k.cast("string"))
  map<K,T> = f.mapZipWith($(map<K,T>), $(map<K,U>), (k, x, y) => $(T; k=K x=T y=U))
`);

const json = forms(`
  string = f.toJson($($[array<K>|map<string,K>|struct<a:number,b:string>]))
  string = f.getJsonObject(f.toJson(f.struct({ a: $(K) })), "$.a")
  number = f.jsonArrayLength($[$(string)|f.toJson($(array<K>))])
  array<string> = f.jsonObjectKeys($[$(string)|f.toJson($(map<string,K>))])
`);

export const nestedForms = [arrays, structsAndMaps, higherOrder, json].flat();

/** Whole columns that multiply rows. Their shape does not matter. */
export const generatorForms = forms(`
  T = f.$[explode|explodeOuter|posexplode|posexplodeOuter]($(array<U>))
  T = f.$[explode|explodeOuter]($(array<U>))
  T = f.$[explode|explodeOuter|posexplode|posexplodeOuter]($(map<K,U>))
  T = f.$[inline|inlineOuter]($(array<struct<a:number,b:string>>))
  T = f.stack(2, $(S), $(K), $(S)$[|, $(K)])
`);
