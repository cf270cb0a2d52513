import { expect, it } from "vitest";
import { numberKernel } from "../../../src/ml/recommendation/group-ratings.js";

const [LEAST, MOST] = [-(2 ** 31), 2 ** 31 - 1];

it.each([[[7]], [[3, -2, 3, 0, -2]], [[MOST, MOST - 2, MOST]], [[MOST, LEAST, 0, LEAST]]])(
  "numbers the ids %j in their order",
  (given) => {
    const ids = [...new Set(given)].sort((a, b) => a - b);
    const column = Int32Array.from(given);
    expect([...numberKernel.run(column)]).toEqual(ids);
    expect([...column]).toEqual(given.map((id) => ids.indexOf(id)));
  },
);
