import { type DataType, isFloating } from "../../../types/data-type.js";
import { bind, bindAll } from "../binding.js";
import { shortestDigits } from "../cast-to-string.js";
import type { Halves } from "../rounding.js";

/** A number's size, which is `digits` over ten to the power of `scale`. All three are SQL. */
interface Digits {
  readonly size: string;
  readonly digits: string;
  readonly scale: string;
}

/** Java formats a float as the double that it widens to. */
function withDigits(value: string, type: DataType, body: (number: Digits) => string): string {
  const wide =
    type.kind === "decimal"
      ? value
      : `CAST(${value} AS ${isFloating(type) ? "DOUBLE" : "HUGEINT"})`;
  const size = `abs(${wide})`;
  const text = isFloating(type) ? shortestDigits(size) : `CAST(${size} AS VARCHAR)`;
  return bind(`string_split(${text}, 'e')`, (parts) => {
    const digits = `ltrim(replace(${parts}[1], '.', ''), '0')`;
    const scale = `length(split_part(${parts}[1], '.', 2)) - coalesce(CAST(${parts}[2] AS INTEGER), 0)`;
    return bindAll({ digits, scale }, (bound) => body({ size, ...bound }));
  });
}

/** The digits of the number times ten to the power of `places`, with no zeros before them. */
function rounded(
  { digits, scale }: Digits,
  places: string,
  tieGoesUp: (kept: string) => string,
): string {
  const extra = `(${scale} - (${places}))`;
  const parts = {
    kept: `CAST('0' || left(${digits}, -${extra}) AS HUGEINT)`,
    dropped: `rtrim(right(repeat('0', ${extra}) || ${digits}, ${extra}), '0')`,
  };
  const shorter = bindAll(parts, ({ kept, dropped }) => {
    const goesUp = `if(${dropped} = '5', ${tieGoesUp(kept)}, ${dropped} > '5')`;
    return `CAST(${kept} + if(${goesUp}, 1, 0) AS VARCHAR)`;
  });
  return `ltrim(if(${extra} <= 0, ${digits} || repeat('0', -${extra}), ${shorter}), '0')`;
}

/** What `write` makes of the digits before and after the point. Before it, zero has none. */
export function fixedPoint(
  value: string,
  type: DataType,
  places: string,
  halves: Halves,
  write: (whole: string, fraction: string) => string,
): string {
  return withDigits(value, type, (number) => {
    const tieGoesUp = (kept: string): string => {
      if (halves === "up") return "true";
      if (!isFloating(type)) return `${kept} % 2 = 1`;
      // The digits may end in a 5 where the double itself is a little more or less.
      const exact = `rtrim(printf('%.' || ${places} || 'f', ${number.size}), '.')`;
      return `CAST(${exact}[-1] AS INTEGER) <> ${kept} % 10`;
    };
    return bind(rounded(number, places, tieGoesUp), (all) =>
      write(
        `left(${all}, greatest(length(${all}) - ${places}, 0))`,
        `lpad(right(${all}, ${places}), ${places}, '0')`,
      ),
    );
  });
}

/** A number's size as Java's `%e` writes it. */
export const scientific = (value: string, type: DataType, places: number): string =>
  withDigits(value, type, (number) => {
    const power = `if(${number.digits} = '', 0, length(${number.digits}) - ${number.scale} - 1)`;
    return bind(
      rounded(number, `${places} - ${power}`, () => "true"),
      (all) => {
        const digits = `rpad(${all}, ${places + 1}, '0')`;
        const exponent = `printf('e%+03d', ${power} + if(length(${all}) > ${places + 1}, 1, 0))`;
        return `${digits}[1] || '${places > 0 ? "." : ""}' || ${digits}[2:] || ${exponent}`;
      },
    );
  });

/** At least `least` digits. */
export const zeroPadded = (digits: string, least: number | string): string =>
  `(repeat('0', ${least} - length(${digits})) || ${digits})`;

/** Digits with a comma before every `size` of them, counted from the right. */
export const grouped = (digits: string, size = 3): string =>
  `reverse(regexp_replace(reverse(${digits}), '\\d{${size}}\\B', '\\0,', 'g'))`;

/** Java counts a negative zero as negative. */
export const isNegative = (value: string, type: DataType): string =>
  isFloating(type) ? `(signbit(${value}) AND NOT isnan(${value}))` : `${value} < 0`;
