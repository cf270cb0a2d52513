// DuckDB maps each letter to one letter. Spark follows all of Unicode's rules, as JavaScript does.
import { mapList } from "../binding.js";
import { quote } from "../text.js";
import { isAscii, mapCharacters } from "./characters.js";

/** Letters, each with what it becomes. */
type Exceptions = readonly (readonly [letter: string, changed: string])[];

const lettersFrom = (first: number, last: number): string[] =>
  Array.from({ length: last - first + 1 }, (_, i) => String.fromCodePoint(first + i));

/** The letters whose capital is several characters, such as ß. */
const expanding = [
  ...Array.from("ßŉǰΐΰև"),
  ...lettersFrom(0x1e96, 0x1e9a),
  ...lettersFrom(0x1f50, 0x1ffc),
  ...lettersFrom(0xfb00, 0xfb17),
].filter((letter) => letter.toUpperCase().length > 1);

/** The pairs of Unicode 16, which DuckDB does not know. */
const NEW_SMALL = ["\u019b\u0264\u1c8a\ua7cd\ua7db", ...lettersFrom(0x10d70, 0x10d85)].join("");
const NEW_CAPITALS = ["\ua7dc\ua7cb\u1c89\ua7cc\ua7da", ...lettersFrom(0x10d50, 0x10d65)].join("");

const IOTA_BELOW = "\u0345";

function titleOf(letter: string): string {
  const capital = letter.toUpperCase();
  if (!letter.normalize("NFD").includes(IOTA_BELOW)) {
    return capital.replace(/(?<=\p{Lu}).+/u, (rest) => rest.toLowerCase());
  }
  const title = capital.slice(0, -1) + IOTA_BELOW;
  return title.normalize().length === 1 ? title.normalize() : title;
}

const capitals: Exceptions = expanding.map((letter) => [letter, letter.toUpperCase()]);

const titles: Exceptions = [
  ...expanding.map((letter) => [letter, titleOf(letter)] as const),
  ...Array.from("ǅǈǋǲ").flatMap((digraph) =>
    [digraph, digraph.toUpperCase(), digraph.toLowerCase()].map((it) => [it, digraph] as const),
  ),
  // Georgian has capitals, but starts no word with one.
  ...lettersFrom(0x10d0, 0x10ff).map((letter) => [letter, letter] as const),
];

const lettersOf = (exceptions: Exceptions): string => exceptions.map(([it]) => it).join("");

function capitalOf(letter: string, exceptions: Exceptions): string {
  const changed = quote(exceptions.map(([, it]) => it).join(" "));
  const simple = `upper(translate(${letter}, '${NEW_SMALL}', '${NEW_CAPITALS}'))`;
  const index = `nullif(instr(${quote(lettersOf(exceptions))}, ${letter}), 0)`;
  return `coalesce(split_part(${changed}, ' ', ${index}), ${simple})`;
}

export function upper(text: string): string {
  const exact = mapCharacters(text, (letter) => capitalOf(letter, capitals));
  return (
    `CASE WHEN ${isAscii(text)} THEN upper(${text}) ` +
    `WHEN regexp_matches(${text}, '[${lettersOf(capitals)}${NEW_SMALL}]') THEN ${exact} ELSE upper(${text}) END`
  );
}

const CASED = `\\p{Lu}\\p{Ll}\\p{Lt}ªºⅠ-ⅿⒶ-ⓩ🄰-🅉🅐-🅩🅰-🆉${NEW_SMALL}${NEW_CAPITALS}`;
const IGNORED =
  "\\p{Mn}\\p{Me}\\p{Cf}\\p{Lm}\\p{Sk}'.:\u00b7\u0387\u055f\u05f4\u2018\u2019\u2024\u2027" +
  "\ufe13\ufe52\ufe55\uff07\uff0e\uff1a";
const FINAL_SIGMA = `([${CASED}][${IGNORED}]*)Σ([${IGNORED}]*(?:[^${CASED}${IGNORED}]|$))`;

export function lower(text: string): string {
  const sigmas = `regexp_replace(${text}, ${quote(FINAL_SIGMA)}, '\\1ς\\2', 'g')`;
  const special = `translate(replace(${sigmas}, 'İ', 'i\u0307'), '${NEW_CAPITALS}', '${NEW_SMALL}')`;
  return (
    `lower(CASE WHEN ${isAscii(text)} THEN ${text} ` +
    `WHEN regexp_matches(${text}, '[Σİ${NEW_CAPITALS}]') THEN ${special} ELSE ${text} END)`
  );
}

export function initcap(text: string): string {
  const words = mapList(`string_split(${text}, ' ')`, (word) => {
    const first = `${word}[1]`;
    const rest = `substr(${lower(word)}, if(${first} = 'İ', 3, 2))`;
    const plain = `upper(${first}) || lower(${word}[2:])`;
    return `if(${isAscii(word)}, ${plain}, ${capitalOf(first, titles)} || ${rest})`;
  });
  return `array_to_string(${words}, ' ')`;
}
