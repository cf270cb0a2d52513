import { AnalysisError, UnsupportedError } from "../../errors/errors.js";
import { quoted } from "../../errors/nearest-name.js";
import {
  CONTROL_ESCAPES,
  disguised,
  inBothCases,
  type LastBreak,
  LINE_BREAKS,
  namedClass,
  type Ranges,
  rangesOf,
  shorthand,
  writeRanges,
} from "./regex-classes.js";

interface Piece {
  readonly source: string;
  /** Whether a match can be empty. The engines step past such matches differently. */
  readonly matchesEmpty: boolean;
  /** Whether it can be empty at any place, with no anchor to hold. */
  readonly matchesAnywhere?: boolean;
  /** Whether a match can only be at the start of the text. */
  readonly onlyAtStart?: boolean;
}

/** What a pattern can ask of the text around a place. */
type Anchor = "edge" | "lineEnd" | "wordBoundary";

/** A Java regular expression in the syntax of RE2, which DuckDB uses. */
export interface Regex extends Piece {
  readonly anchors: ReadonlySet<Anchor>;
  /** The name of each capturing group, if it has one. */
  readonly groups: readonly (string | undefined)[];
}

/**
 * Translates a pattern, or refuses one that RE2 would read differently. The result is for a text
 * that ends in no line break, or with `lastBreak` for a disguised one.
 */
export function translateRegex(pattern: string, lastBreak?: LastBreak): Regex {
  return new Translator(pattern, lastBreak).translate();
}

const MOST_REPEATS = 1000;
const MOST_DEPTH = 200;
const solid = (source: string): Piece => ({ source, matchesEmpty: false });
const codeOf = (character: string): number => character.codePointAt(0) ?? 0;

class Translator {
  private rest: string;
  private readonly anchors = new Set<Anchor>();
  private readonly groups: (string | undefined)[] = [];
  private depth = 0;
  private flags = { ignoreCase: false, dotAll: false };

  constructor(
    private readonly pattern: string,
    private readonly lastBreak: LastBreak | undefined,
  ) {
    // Quoted runs become escapes first, as they do in Java.
    this.rest = pattern.replace(/\\Q(.*?)(?:\\E|$)|\\./gs, (escape, run?: string) =>
      run === undefined ? escape : run.replace(/./gsu, (it) => `\\x{${codeOf(it).toString(16)}}`),
    );
  }

  translate(): Regex {
    const whole = this.alternatives();
    if (this.rest !== "") this.invalid("a ) closes no group");
    return { ...whole, anchors: this.anchors, groups: this.groups };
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
      matchesAnywhere: options.some((option) => option.matchesAnywhere),
      onlyAtStart: options.every((option) => option.onlyAtStart),
    };
  }

  private sequence(): Piece {
    const pieces: Piece[] = [];
    while (/^[^|)]/.test(this.rest)) pieces.push(this.repeated(this.atom()));
    return {
      source: pieces.map((piece) => piece.source).join(""),
      matchesEmpty: pieces.every((piece) => piece.matchesEmpty),
      matchesAnywhere: pieces.every((piece) => piece.matchesAnywhere),
      onlyAtStart: pieces.some((piece) => piece.onlyAtStart),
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
      matchesAnywhere: Number(least) === 0,
    };
  }

  private atom(): Piece {
    if (this.take(/^\(/)) return this.group();
    if (this.take(/^\[/)) return solid(this.characterClass());
    if (this.take(/^\./)) {
      return solid(this.flags.dotAll ? "(?s:.)" : `[^${this.write(rangesOf(LINE_BREAKS))}]`);
    }
    if (this.take(/^(?:\^|\\A)/)) return { ...this.anchor("edge", "(?:^)"), onlyAtStart: true };
    if (this.take(/^\\z/)) return this.anchor("edge", "(?:$)");
    if (this.take(/^(?:\$|\\Z)/))
      return this.anchor("lineEnd", this.lastBreak ? "(?m:$)" : "(?:$)");
    if (this.take(/^\\b(?!\{g)/)) return this.anchor("wordBoundary", "(?:\\b)");
    const refused = this.take(/^\\(?:[BGRXN]|b\{g\}?)/);
    if (refused) this.unsupported(refused[0]);
    if (this.take(/^\\[1-9k]/)) this.unsupported("a back-reference");
    if (this.take(/^[*+?{]/)) this.invalid("a quantifier is misplaced or malformed");
    return solid(`[${this.member(false)}]`);
  }

  private anchor(kind: Anchor, source: string): Piece {
    this.anchors.add(kind);
    return { source, matchesEmpty: true };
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
      if (end === ")") return { source: "", matchesEmpty: true, matchesAnywhere: true };
    } else {
      const name = this.take(/^\?<([a-zA-Z][a-zA-Z\d]*)>/)?.[1];
      if (name !== undefined && this.groups.includes(name))
        this.invalid(`two groups are named ${name}`);
      this.groups.push(name);
    }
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
    if (letter !== undefined) return this.write(shorthand(letter));
    const property = this.take(/^\\([pP])(?:\{([^}]*)\}|(\w))/);
    if (property) {
      const [name, negated] = [property[2] ?? property[3] ?? "", property[1] === "P"];
      if (name === "Space") return this.write(shorthand(negated ? "S" : "s"));
      if (this.flags.ignoreCase) this.unsupported(`${property[0]} with the flag i`);
      return namedClass(name, negated) ?? this.unsupported(property[0]);
    }
    const first = this.character();
    const last = inClass && this.take(/^-(?=[^[\]])/) ? this.character() : first;
    if (last < first) this.invalid("a character range is reversed");
    return this.write(this.flags.ignoreCase ? inBothCases(first, last) : [[first, last]]);
  }

  private write(ranges: Ranges): string {
    return writeRanges(this.lastBreak === undefined ? ranges : disguised(ranges, this.lastBreak));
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
