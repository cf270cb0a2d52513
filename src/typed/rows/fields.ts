// Each verb takes its row apart into a union of fields and builds a new row from that union. A row
// mapped straight from the last one would keep hold of it, and long chains would grow too deep.
// The `T extends unknown` around each result keeps its columns usable when `T` is generic.

/** One column of a row. */
export interface Field<Name extends PropertyKey, Value> {
  readonly name: Name;
  readonly value: Value;
}

export type AnyField = Field<PropertyKey, unknown>;

/**
 * The row that has these fields. The condition keeps this alias off the result: hovers would show
 * it, and the compiler would take two such rows as one type though their nulls differ.
 */
export type RowFrom<F extends AnyField> = [F] extends [unknown]
  ? { [Each in F as Each["name"]]: Each["value"] } & {}
  : never;

/** The fields of `T` that have these names. */
export type FieldsOf<T, Name extends keyof T = keyof T> = Name extends unknown
  ? Field<Name, T[Name]>
  : never;

/** The fields of `T` that have these names, each with null. */
export type NullableFields<T, Name extends keyof T> = Name extends unknown
  ? Field<Name, T[Name] | null>
  : never;

/** The fields of `T` that have none of these names. */
export type FieldsExcept<T, Names, Name extends keyof T = keyof T> = Name extends Names
  ? never
  : Field<Name, T[Name]>;

/** `T` without the columns `Removed`, and with the fields `Added`. */
export type Put<T, Removed, Added extends AnyField = never> = T extends unknown
  ? RowFrom<FieldsExcept<T, Removed> | Added>
  : never;

/** The columns `Kept` of `T`, and the fields `Added`. */
export type Only<T, Kept, Added extends AnyField = never> = T extends unknown
  ? RowFrom<FieldsOf<T, Kept & keyof T> | Added>
  : never;

type NonNullFields<T, Names, Name extends keyof T = keyof T> = Name extends Names
  ? Field<Name, Exclude<T[Name], null>>
  : Field<Name, T[Name]>;

/** `T` with no null in these columns. */
export type WithoutNulls<T, Names> = T extends unknown ? RowFrom<NonNullFields<T, Names>> : never;

type RenamedFields<T, Renames, Name extends keyof T = keyof T> = Name extends keyof Renames
  ? Field<Renames[Name] & string, T[Name]>
  : Field<Name, T[Name]>;

/** `T` with each key of `Renames` called by its value. */
export type Renamed<T, Renames> = T extends unknown ? RowFrom<RenamedFields<T, Renames>> : never;
