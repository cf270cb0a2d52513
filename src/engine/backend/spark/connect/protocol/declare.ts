/** The type of a protobuf field whose value is an `A` in JavaScript. */
export type Type<A> = { readonly value?: A } & (
  | { readonly kind: "scalar"; readonly name: string }
  | { readonly kind: "enum"; readonly name: string; readonly numbers: Numbers }
  | { readonly kind: "list" | "map"; readonly element: Type<unknown> }
  | Message<A>
);

export interface Message<A> {
  readonly kind: "message";
  /** With its package. */
  readonly name: string;
  /** Asked for late, so that messages can refer to each other. */
  readonly fields: () => Fields;
  /** Never set: it carries the type. */
  readonly value?: A;
}

/** The JavaScript value of a declared type. */
export type Value<T extends { readonly value?: unknown }> = Exclude<T["value"], undefined>;

type Numbers = Readonly<Record<string, number>>;
type Fields = Readonly<Record<string, readonly [number: number, type: Type<unknown>]>>;

/** Any field can be absent, and a server leaves out most that are zero, false or empty. */
type Values<F extends Fields> = { readonly [K in keyof F]?: Value<F[K][1]> | undefined };

const scalar = <A>(name: string): Type<A> => ({ kind: "scalar", name });
const qualified = (name: string): string =>
  name.startsWith("google.") ? name : `spark.connect.${name}`;

export const bool = scalar<boolean>("bool");
export const bytes = scalar<Uint8Array>("bytes");
export const double = scalar<number>("double");
export const float = scalar<number>("float");
export const int32 = scalar<number>("int32");
export const int64 = scalar<bigint>("int64");
export const string = scalar<string>("string");

export const list = <A>(element: Type<A>): Type<readonly A[]> => ({ kind: "list", element });

/** A map whose keys are strings. */
export const map = <A>(element: Type<A>): Type<Readonly<Record<string, A>>> => ({
  kind: "map",
  element,
});

export const enumeration = <N extends Numbers>(name: string, numbers: N): Type<keyof N> => ({
  kind: "enum",
  name: qualified(name),
  numbers,
});

/**
 * Declares those fields of a message that we use, named in camel case. The members of a `oneof`
 * are plain fields here: set one of them.
 */
export const message = <const F extends Fields>(
  name: string,
  fields: () => F,
): Message<Values<F>> => ({ kind: "message", name: qualified(name), fields });

/** A message whose presence is all that it says. */
export const marker = (name: string): Message<Readonly<Record<string, never>>> =>
  message(name, () => ({}));
