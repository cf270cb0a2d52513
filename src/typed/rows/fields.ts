// Each verb takes its row apart into a union of fields and builds a new row from that union. A row
// mapped straight from the last one would keep hold of it, and long chains would grow too deep.
// The `T extends unknown` around each result keeps its columns usable when `T` is generic.

/** One column of a row. Were it an interface, a row inside a row would be printed with `any`. */
export type Field<Name extends PropertyKey, Value> = {
  readonly name: Name;
  readonly value: Value;
};

export type AnyField = Field<PropertyKey, unknown>;

/**
 * Takes an object of fields, unchecked, and infers the `Row` of their values. The last branch is
 * never taken: it is where the compiler infers `Row`.
 */
type FieldsByName<Row> = [Row] extends [unknown]
  ? unknown
  : { [Name in keyof Row]: { readonly value: Row[Name] } };

/**
 * The row that has these fields. Being inferred, it is a plain object type: the names of a mapped
 * one would be worked out anew at each `keyof` and look-up. The first condition waits for `F`.
 */
export type RowFrom<F extends AnyField> = [F] extends [unknown]
  ? { [Each in F as Each["name"]]: Each } extends FieldsByName<infer Row>
    ? Row & {}
    : never
  : never;

/** The fields of `T` that have these names. */
export type FieldsOf<T, Name extends keyof T = keyof T> = Name extends unknown
  ? Field<Name, T[Name]>
  : never;

/** The fields of `T` that have these names, each with null. */
export type NullableFields<T, Name extends keyof T> = Name extends unknown
  ? Field<Name, T[Name] | null>
  : never;

/** The fields of `T` that have none of these names. One intersection spares a test of each column. */
type FieldsExcept<T, Names> = FieldsOf<
  T,
  [keyof T & Names] extends [never] ? keyof T : Exclude<keyof T, Names>
>;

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
