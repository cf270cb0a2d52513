import { expect, test } from "vitest";
import { foldPlan, inputsFirst } from "../../../src/engine/plan/traverse.js";

interface Named {
  readonly name: string;
  readonly inputs: readonly Named[];
}

const node = (name: string, ...inputs: Named[]): Named => ({ name, inputs });

const shared = node("b", node("a"));
const diamond = node("g", node("f", node("e", node("c", shared), node("d", shared))));

test.each([
  ["a leaf", node("a"), "a", "a()"],
  ["a chain", node("c", shared), "abc", "c(b(a()))"],
  ["a fork at the root", node("c", shared, shared), "abc", "c(b(a()),b(a()))"],
  ["a chain above a fork", diamond, "abcdefg", "g(f(e(c(b(a())),d(b(a())))))"],
])("%s is walked once, inputs first", (_, root, order, text) => {
  let visited = "";
  const folded = foldPlan<Named, string>(root, ({ name }, inputs) => {
    visited += name;
    return `${name}(${inputs.join()})`;
  });
  const listed = inputsFirst(root).map(({ name }) => name);
  expect([listed.join(""), visited, folded]).toEqual([order, order, text]);
});
