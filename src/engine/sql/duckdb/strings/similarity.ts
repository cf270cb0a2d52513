import { bind } from "../binding.js";
import { isAscii, mapCharacters, refuseRow } from "./characters.js";

/** The codes of ASCII, less one for each text's own characters. */
export const MOST_SHARED_CHARACTERS = 126;

/**
 * DuckDB counts edits of bytes. Only which characters are equal matters, so texts outside ASCII
 * are spelt anew in it.
 */
export function levenshtein(a: string, b: string): string {
  const shared = `list_intersect(string_split(${a}, ''), string_split(${b}, ''))`;
  const respelt = bind(shared, (alphabet) => {
    const spell = (text: string, other: number): string =>
      mapCharacters(text, (it) => `chr(coalesce(list_position(${alphabet}, ${it}) + 1, ${other}))`);
    const refusal = refuseRow(
      `take the levenshtein distance of texts that share over ${MOST_SHARED_CHARACTERS} different characters`,
    );
    return (
      `CASE WHEN len(${alphabet}) > ${MOST_SHARED_CHARACTERS} THEN ${refusal} ` +
      `ELSE levenshtein(${spell(a, 0)}, ${spell(b, 1)}) END`
    );
  });
  return `if(${isAscii(a)} AND ${isAscii(b)}, levenshtein(${a}, ${b}), ${respelt})`;
}

const ALPHABET = "ABCDEFGHIJKLMNOPQRSTUVWXYZ";
/** The sound of each letter: 0 parts equal sounds, and 7 does not. */
const SOUNDS = "01230127022455012623017202";

export function soundex(text: string): string {
  const letters = `upper(regexp_replace(${text}, '[^A-Za-z]', 'A', 'g'))`;
  const sounds = `translate(${letters}, '${ALPHABET}', '${SOUNDS}')`;
  const heard = `regexp_replace(${sounds}, '(.)7+', '\\1', 'g')`;
  const runs = "(1)+|(2)+|(3)+|(4)+|(5)+|(6)+";
  const single = `regexp_replace(${heard}, '${runs}', '\\1\\2\\3\\4\\5\\6', 'g')`;
  const code = `upper(${text}[1]) || rpad(replace(${single}[2:], '0', ''), 3, '0')`;
  return `if(regexp_matches(${text}, '^[A-Za-z]'), ${code}, ${text})`;
}
