import {
  eraNames,
  hasEra,
  offsetStyle,
  type PatternField,
  type PatternToken,
} from "../../types/time-pattern.js";
import { bind } from "./binding.js";
import { microsBetween } from "./calendar.js";
import { unlessNull } from "./nested.js";
import { fail, quote } from "./text.js";
import { localTimeOf, SESSION_ZONE } from "./time-zone.js";

/** The fields that DuckDB's `strftime` writes as Java does, by letter and then by count. */
const MONTHS = ["%-m", "%m", "%b", "%B"];
const SPECIFIERS: Readonly<Record<string, readonly (string | undefined)[]>> = {
  M: MONTHS,
  L: MONTHS,
  D: ["%-j", undefined, "%j"],
  d: ["%-d", "%d"],
  E: ["%a", "%a", "%a", "%A"],
  a: ["%p"],
  H: ["%-H", "%H"],
  h: ["%-I", "%I"],
  m: ["%-M", "%M"],
  s: ["%-S", "%S"],
};

/** An instant as a pattern spells it in the session's zone. */
export function formatTime(instant: string, tokens: readonly PatternToken[]): string {
  const text = bind(localTimeOf(instant), (local) => {
    const pieces: string[] = [];
    let format = "";
    const flush = (): void => {
      if (format !== "") pieces.push(`strftime(${local}, ${quote(format)})`);
      format = "";
    };
    for (const token of tokens) {
      if (token.kind === "text") format += token.text.replaceAll("%", "%%");
      if (token.kind !== "field") continue;
      const specifier = SPECIFIERS[token.letter]?.[token.count - 1];
      if (specifier === undefined) {
        flush();
        pieces.push(computed(token, local, instant, hasEra(tokens)));
      } else format += specifier;
    }
    flush();
    return `concat(${["''", ...pieces].join(", ")})`;
  });
  return unlessNull(instant, text);
}

const padded = (number: string, width: number): string => `printf('%0${width}d', ${number})`;

function computed(field: PatternField, local: string, instant: string, inEra: boolean): string {
  const { letter, count } = field;
  const year = `year(${local})`;
  switch (letter) {
    case "G":
      return `if(${year} < 1, ${eraNames(count).map(quote).join(", ")})`;
    case "y":
      return yearText(inEra ? `if(${year} < 1, 1 - ${year}, ${year})` : year, count);
    case "Q":
    case "q":
      if (count < 3) return padded(`quarter(${local})`, count);
      return count === 3
        ? `'Q' || quarter(${local})`
        : `['1st', '2nd', '3rd', '4th'][quarter(${local})] || ' quarter'`;
    case "D":
      return padded(`dayofyear(${local})`, count);
    case "F":
      return `(day(${local}) - 1) % 7 + 1`;
    case "k":
      return padded(`(hour(${local}) + 23) % 24 + 1`, count);
    case "K":
      return padded(`hour(${local}) % 12`, count);
    case "S":
      return `rpad(strftime(${local}, '%f'), ${count}, '0')`;
    case "V":
      return SESSION_ZONE;
    case "z":
      return zoneName(count);
    default:
      return bind(`${microsBetween(instant, local)} // 1000000`, (it) => offsetText(it, field));
  }
}

/** From four letters on, a year that is too long gets a plus sign. */
function yearText(year: string, count: number): string {
  if (count === 2) return padded(`abs(${year}) % 100`, 2);
  const plus = count < 4 ? "" : `WHEN ${year} >= ${10 ** count} THEN '+' `;
  return `CASE WHEN ${year} < 0 THEN '-' ${plus}ELSE '' END || ${padded(`abs(${year})`, count)}`;
}

function zoneName(count: number): string {
  const failure = fail(
    "UNSUPPORTED_FEATURE",
    'The embedded engine writes the pattern letter "z" only in UTC. Use VV or XXX.',
  );
  const name = count === 4 ? "Coordinated Universal Time" : "UTC";
  return `if(${SESSION_ZONE} = 'UTC', '${name}', ${failure})`;
}

function offsetText(offset: string, field: PatternField): string {
  const [letter, count] = offsetStyle(field);
  const [minutes, seconds] = [`abs(${offset}) // 60 % 60`, `abs(${offset}) % 60`];
  const colon = letter === "O" || count === 3 || count === 5 ? ":" : "";
  const part = (number: string, unless = "false"): string =>
    `if(${unless}, '', '${colon}' || ${padded(number, 2)})`;
  const isShort = count === 1;
  const hasSeconds = letter === "O" || count > 3;
  const digits = [
    `if(${offset} < 0, '-', '+')`,
    padded(`abs(${offset}) // 3600`, letter === "O" && isShort ? 1 : 2),
    isShort
      ? part(minutes, `${minutes} = 0${hasSeconds ? ` AND ${seconds} = 0` : ""}`)
      : part(minutes),
    ...(hasSeconds ? [part(seconds, `${seconds} = 0`)] : []),
  ].join(" || ");
  if (letter === "x") return digits;
  return letter === "X"
    ? `if(${offset} = 0, 'Z', ${digits})`
    : `'GMT' || if(${offset} = 0, '', ${digits})`;
}
