import { AnalysisError, UnsupportedError } from "../../errors/errors.js";
import { quoted } from "../../errors/nearest-name.js";
import {
  CONTROL_ESCAPES,
  namedClass,
  type Ranges,
  shorthand,
  writeRanges,
} from "./regex-classes.js";

/** A Java regular expression in the syntax of RE2, which DuckDB uses. */
export interface Regex {
  readonly source: string;
  /** Whether a match can be empty. The engines step past such matches differently. */
  readonly matchesEmpty: boolean;
  /** Whether a match depends on where the text starts or ends. */
  readonly anchored: boolean;
}

/** Translates a pattern, or refuses one that RE2 would read differently. */
export function translateRegex(pattern: string): Regex {
  return new Translator(pattern).translate();
}

type Piece = Omit<Regex, "anchored">;

const MOST_REPEATS = 1000;
const MOST_DEPTH = 200;
const solid = (source: string): Piece => ({ source, matchesEmpty: false });
const codeOf = (character: string): number => character.codePointAt(0) ?? 0;

class Translator {
  private rest: string;
  private anchored = false;
  private depth = 0;
  private flags = { ignoreCase: false, dotAll: false };

  constructor(private readonly pattern: string) {
    // Quoted runs become escapes first, as they do in Java.
    this.rest = pattern.replace(/\\Q(.*?)(?:\\E|$)|\\./gs, (escape, run?: string) =>
      run === undefined ? escape : run.replace(/./gsu, (it) => `\\x{${codeOf(it).toString(16)}}`),
    );
  }

  translate(): Regex {
    const whole = this.alternatives();
    if (this.rest !== "") this.invalid("a ) closes no group");
    return { ...whole, anchored: this.anchored };
  }

  private take(token: RegExp): RegExpExecArray | undefined {
    const match = token.exec(this.rest) ?? undefined;
    this.rest = this.rest.slice(match?.[0].length);
    return match;
  }

  private alternatives(): Piece {
    const options = [this.sequence()];
    while (this.take(/^\|/)) options.push(this.sequence());
    return {
      source: options.map((option) => option.source).join("|"),
      matchesEmpty: options.some((option) => option.matchesEmpty),
    };
  }

  private sequence(): Piece {
    const pieces: Piece[] = [];
    while (/^[^|)]/.test(this.rest)) pieces.push(this.repeated(this.atom()));
    return {
      source: pieces.map((piece) => piece.source).join(""),
      matchesEmpty: pieces.every((piece) => piece.matchesEmpty),
    };
  }

  private repeated(piece: Piece): Piece {
    const match = this.take(/^(?:[*+?]|\{(\d+)(?:,(\d*))?\})([?+]?)/);
    if (match === undefined) return piece;
    const [quantifier, least = quantifier.startsWith("+") ? "1" : "0", most, mode] = match;
    if (piece.source === "") this.invalid("a quantifier follows nothing");
    if (most && Number(most) < Number(least)) this.invalid("a repetition's range is reversed");
    if (mode === "+") this.unsupported("a possessive quantifier");
    if (piece.matchesEmpty && !quantifier.startsWith("?")) {
      this.unsupported("a repetition of something that can be empty");
    }
    if (Number(most || least) > MOST_REPEATS) this.unsupported(`over ${MOST_REPEATS} repetitions`);
    if (/^\{\d/.test(this.rest)) this.unsupported("a repetition of a repetition");
    return {
      source: piece.source + quantifier.replace(/\b0+(?=\d)/g, ""),
      matchesEmpty: piece.matchesEmpty || Number(least) === 0,
    };
  }

  private atom(): Piece {
    if (this.take(/^\(/)) return this.group();
    if (this.take(/^\[/)) return solid(this.characterClass());
    if (this.take(/^\./)) {
      return solid(this.flags.dotAll ? "(?s:.)" : "[^\\n\\r\\x{85}\\x{2028}\\x{2029}]");
    }
    const anchor = this.take(/^(?:\^|\\[Az])/);
    if (anchor) {
      this.anchored = true;
      return { source: `(?:${anchor[0]})`, matchesEmpty: true };
    }
    // Java's $ also matches before a last line break, and its \b knows more letters than RE2's.
    const refused = this.take(/^(?:\$|\\[bBGRXZN])/);
    if (refused) this.unsupported(refused[0]);
    if (this.take(/^\\[1-9k]/)) this.unsupported("a back-reference");
    if (this.take(/^[*+?{]/)) this.invalid("a quantifier is misplaced or malformed");
    return solid(`[${this.member(false)}]`);
  }

  private group(): Piece {
    if (this.take(/^\?<?[=!]/)) this.unsupported("a lookahead or a lookbehind");
    if (this.take(/^\?>/)) this.unsupported("an atomic group");
    const outer = this.flags;
    const options = this.take(/^\?([a-zA-Z]*)(?:-([a-zA-Z]*))?([:)])/);
    if (options) {
      const [, on = "", off = "", end] = options;
      const other = /[^is]/.exec(on + off);
      if (other) this.unsupported(`the flag ${other[0]}`);
      const flag = (letter: string, before: boolean): boolean =>
        !off.includes(letter) && (before || on.includes(letter));
      this.flags = { ignoreCase: flag("i", outer.ignoreCase), dotAll: flag("s", outer.dotAll) };
      if (end === ")") return { source: "", matchesEmpty: true };
    } else this.take(/^\?<[a-zA-Z][a-zA-Z\d]*>/);
    if (++this.depth > MOST_DEPTH) this.unsupported(`groups nested over ${MOST_DEPTH} deep`);
    const inner = this.alternatives();
    this.depth--;
    if (!this.take(/^\)/)) this.invalid("a group is not closed");
    this.flags = outer;
    return { ...inner, source: `(${options ? "?:" : ""}${inner.source})` };
  }

  private characterClass(): string {
    let members = this.take(/^\^/) ? "^" : "";
    do {
      if (this.rest === "") this.invalid("a character class is not closed");
      if (this.take(/^(?:\[|&&)/)) this.unsupported("a class inside a class");
      members += this.member(true);
    } while (!this.take(/^\]/));
    return `[${members}]`;
  }

  /** One character, range or predefined class, as it is written between brackets. */
  private member(inClass: boolean): string {
    const letter = this.take(/^\\([dhsvw])/i)?.[1];
    if (letter !== undefined) return shorthand(letter);
    const property = this.take(/^\\([pP])(?:\{([^}]*)\}|(\w))/);
    if (property) {
      const written = namedClass(property[2] ?? property[3] ?? "", property[1] === "P");
      if (this.flags.ignoreCase) this.unsupported(`${property[0]} with the flag i`);
      return written ?? this.unsupported(property[0]);
    }
    const first = this.character();
    const last = inClass && this.take(/^-(?=[^[\]])/) ? this.character() : first;
    if (last < first) this.invalid("a character range is reversed");
    return writeRanges(this.flags.ignoreCase ? inBothCases(first, last) : [[first, last]]);
  }

  private character(): number {
    const pair = this.take(/^\\u([dD][89abAB][\da-fA-F]{2})\\u([dD][c-fC-F][\da-fA-F]{2})/);
    if (pair) return codeOf(String.fromCharCode(...pair.slice(1).map((it) => parseInt(it, 16))));
    const hex = this.take(/^\\(?:x[\da-fA-F]{2}|x\{[\da-fA-F]+\}|u[\da-fA-F]{4})/)?.[0];
    if (hex !== undefined) {
      const code = parseInt(hex.replace(/[\\xu{}]/g, ""), 16);
      return code <= 0x10ffff ? code : this.invalid(`${hex} is no character`);
    }
    const octal = this.take(/^\\0([0-3][0-7]{2}|[0-7]{1,2})/)?.[1];
    if (octal !== undefined) return parseInt(octal, 8);
    const control = this.take(/^\\c(.)/su)?.[1];
    if (control !== undefined) return codeOf(control) ^ 64;
    const letter = this.take(/^\\([a-zA-Z\d]|$)/)?.[1];
    if (letter === undefined) return codeOf(this.take(/^\\?(.)/su)?.[1] ?? "");
    return CONTROL_ESCAPES[letter] ?? this.invalid(`\\${letter} is not a known escape`);
  }

  private invalid(why: string): never {
    throw new AnalysisError({
      message: `The regular expression ${quoted(this.pattern)} is not valid: ${why}.`,
      errorClass: "INVALID_PARAMETER_VALUE.PATTERN",
    });
  }

  private unsupported(what: string): never {
    throw new UnsupportedError({
      message:
        `The regular expression ${quoted(this.pattern)} has ${what}, which the embedded engine ` +
        "cannot match as Spark does. Rewrite the pattern, or run on a cluster.",
    });
  }
}

/** Java ignores the case of ASCII letters only, where RE2 would ignore that of all. */
function inBothCases(first: number, last: number): Ranges {
  const shifted = (from: string, to: string, by: number): Ranges => {
    const [low, high] = [Math.max(first, codeOf(from)), Math.min(last, codeOf(to))];
    return low <= high ? [[low + by, high + by]] : [];
  };
  return [[first, last], ...shifted("A", "Z", 32), ...shifted("a", "z", -32)];
}
