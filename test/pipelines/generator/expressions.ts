import type { Form } from "./forms.js";
import { nestedForms } from "./nested-forms.js";
import type { Random } from "./random.js";
import { scalarForms } from "./scalar-forms.js";
import { literals, partsOf, usualShapes, variables } from "./shapes.js";

/** A column that an expression can be built on. */
export interface Operand {
  readonly source: string;
  readonly shape: string;
}

const rowForms = [...scalarForms, ...nestedForms];
const HOLE = /\$\(([^;)?]+)(\?)?(?:; ([^)]+))?\)/g;
const CHOICE = /\$\[((?:"[^"]*"|[^\]"])*)\]/g;

/** Writes random expressions over some columns. */
export class Expressions {
  constructor(
    readonly random: Random,
    readonly operands: readonly Operand[],
  ) {}

  /** A shape, mostly one that the columns have or hold. */
  shape(allowed = /^/) {
    const near = this.operands.flatMap(({ shape }) =>
      /^(array|map)</.test(shape) ? [shape, ...partsOf(shape)] : [shape],
    );
    const [own, usual] = [near, usualShapes].map((all) => all.filter((one) => allowed.test(one)));
    return this.random.pick(own.length > 0 && this.random.chance(0.75) ? own : usual);
  }

  /** A column of the shape, with calls nested up to `depth` deep. */
  of(shape: string, depth: number): string {
    const stops = depth <= 0 || (this.#having(shape).length > 0 && this.random.chance(0.15));
    return stops ? this.#leaf(shape) : this.from(rowForms, depth, shape).source;
  }

  /** A column in one of the forms. Those that can start from a column at hand are preferred. */
  from(forms: readonly Form[], depth: number, wanted?: string): Operand {
    for (;;) {
      const shape = wanted ?? (this.random.chance(0.1) ? `array<${this.shape()}>` : this.shape());
      const form = this.random.pick(forms);
      const bound = form.bind(shape);
      if (bound === undefined) continue;
      const source = this.#settle(form.source, bound);
      const [first] = source.matchAll(HOLE);
      if (first && this.#having(first[1]).length === 0 && this.random.chance(0.85)) continue;
      const filled = source.replaceAll(HOLE, (_, inner, mayBePlain, parameters) =>
        mayBePlain && inner in literals && this.random.chance(0.4)
          ? this.random.pick(literals[inner])
          : this.#within(parameters).of(inner, depth - this.random.between(1, 2)),
      );
      // Later steps may group by the value or print it, so its doubtful digits go at once.
      const rounds = form.inexact && shape === "number";
      return { shape, source: rounds ? `f.round(${filled}, 5).cast("float")` : filled };
    }
  }

  /** The form with its choices made and its variables replaced by shapes. */
  #settle(source: string, bound: Record<string, string>) {
    return source
      .replaceAll(CHOICE, (_, choices) => this.random.pick(choices.split("|")))
      .replaceAll(HOLE, (hole) =>
        hole.replaceAll(/[A-Z]/g, (name) => (bound[name] ??= this.shape(variables[name]))),
      );
  }

  #within(parameters: string | undefined) {
    if (parameters === undefined) return this;
    const added = parameters.split(" ").map((parameter) => {
      const [source, shape] = parameter.split("=");
      return { source, shape };
    });
    const visible = this.operands.filter((outer) => added.every((p) => p.source !== outer.source));
    return new Expressions(this.random, [...visible, ...added, ...added]);
  }

  #having(shape: string) {
    return this.operands.filter((operand) => operand.shape === shape);
  }

  #leaf(shape: string): string {
    const columns = this.#having(shape);
    if (columns.length > 0) return this.random.pick(columns).source;
    if (shape in literals) return `f.lit(${this.random.pick(literals[shape])})`;
    const parts = partsOf(shape);
    switch (shape.split("<")[0]) {
      case "decimal":
        return `f.lit("${this.random.pick(["1.5", "-20", "0.25"])}").cast("decimal(6,2)")`;
      case "array":
        return `f.array(${this.random.times(1, 2, () => this.#leaf(parts[0])).join(", ")})`;
      case "map": {
        const key = new Expressions(this.random, []).#leaf(parts[0]);
        return `f.map([[${key}, ${this.#leaf(parts[1])}]])`;
      }
      case "struct": {
        const fields = parts.map((part) => part.replace(/:(.+)/, (_, s) => `: ${this.#leaf(s)}`));
        return `f.struct({ ${fields.join(", ")} })`;
      }
      default:
        return shape === "null" ? "f.lit(null)" : `f.lit(null).cast("${shape}")`;
    }
  }
}
