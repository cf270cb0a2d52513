import { isAtomic, isInterval } from "../types/coercion.js";
import { type DataType, isDateTime, isNumeric, isOrderable, types } from "../types/data-type.js";
import type { Param } from "./entry.js";

/** Spark converts a string, or a null, to whichever simple type a function wants. */
const isUntyped = (type: DataType): boolean => type.kind === "string" || type.kind === "null";

/** A parameter of one type, to which the types that pass `converts` are cast. */
const fixed = (expects: string, to: DataType, converts: (type: DataType) => boolean): Param => ({
  expects,
  accept: (type) => (type.kind === to.kind || isUntyped(type) || converts(type) ? to : undefined),
});

export const anything: Param = { expects: "a value", accept: (type) => type };

export const orderable: Param = {
  expects: "a value that can be compared, which a map cannot",
  accept: (type) => (isOrderable(type) ? type : undefined),
};

/** Any number, in its own type. */
export const numeric: Param = {
  expects: "a number",
  accept: (type) => (isNumeric(type) ? type : isUntyped(type) ? types.double : undefined),
};

export const numericOrInterval: Param = {
  expects: "a number or an interval",
  accept: (type) => (isInterval(type) ? type : numeric.accept(type)),
};

export const doubleOrInterval: Param = {
  ...numericOrInterval,
  accept: (type) => (isInterval(type) ? type : double.accept(type)),
};

/** Any number, as a double unless it is a float. */
export const floating: Param = {
  expects: "a number",
  accept: (type) => (type.kind === "float" ? type : double.accept(type)),
};

export const double = fixed("a number", types.double, isNumeric);
export const integer = fixed("a whole number", types.integer, isNumeric);
export const long = fixed("a whole number", types.long, isNumeric);
export const boolean = fixed("a boolean", types.boolean, () => false);
export const string = fixed("a string", types.string, isAtomic);
export const date = fixed("a date", types.date, isDateTime);
export const timestamp = fixed("a timestamp", types.timestamp, isDateTime);

export const stringOrBinary: Param = {
  expects: "a string or binary",
  accept: (type) => (type.kind === "binary" ? type : string.accept(type)),
};

export const collection: Param = {
  expects: "an array or a map",
  accept: (type) => (type.kind === "array" || type.kind === "map" ? type : undefined),
};

/** The same parameter, where a plain string is a value and not a column's name. */
export const value = (param: Param): Param => ({ ...param, takesValue: true });

/** The same parameter, for literals only. */
export const constant = (param: Param): Param => ({ ...value(param), constant: true });

export const optional = (param: Param): Param & { readonly optional: true } => ({
  ...param,
  optional: true,
});

/** The same parameter, with the value that it has when it is left out. */
export const withDefault = (param: Param, fallback: string | number | boolean): Param => ({
  ...param,
  optional: true,
  default: fallback,
});
