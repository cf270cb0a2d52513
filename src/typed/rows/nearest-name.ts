type Tail<Text> = Text extends `${string}${infer Rest}` ? Rest : never;

type Swapped<Text> = Text extends `${infer First}${infer Second}${infer Rest}`
  ? `${Second}${First}${Rest}`
  : never;

/** Whether one text starts the other, or a letter is missing, extra, wrong or swapped. */
type IsSlip<Typo, Name> = Typo extends `${infer Letter}${infer TypoRest}`
  ? Name extends `${Letter}${infer NameRest}`
    ? IsSlip<TypoRest, NameRest>
    : Name extends "" | TypoRest | Swapped<Typo>
      ? true
      : Tail<Name> extends Typo | TypoRest
        ? true
        : false
  : true;

/**
 * Those of `Names` that `Typo` may have meant, in any letter case. The first condition waits until
 * `Typo` is known, so that a call with no typo searches nothing.
 */
export type NearestName<Typo extends string, Names> = Typo extends unknown
  ? Names extends string
    ? IsSlip<Lowercase<Typo>, Lowercase<Names>> extends true
      ? Names
      : never
    : never
  : never;
