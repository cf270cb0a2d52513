import protobuf from "protobufjs/light.js";
import { expect, it } from "vitest";
import {
  decode,
  encode,
} from "../../../../../../src/engine/backend/spark/connect/protocol/codec.js";
import { Literal } from "../../../../../../src/engine/backend/spark/connect/protocol/expression.js";
import { Relation } from "../../../../../../src/engine/backend/spark/connect/protocol/relation.js";

// The bytes are worked out from protobuf's wire format.
it.each([
  [{ integer: 0 }, "3000"],
  [{ boolean: false }, "1800"],
  [{ string: "" }, "6a00"],
  [{ double: -0 }, "590000000000000080"],
  [{ long: -(2n ** 63n) }, "3880808080808080808001"],
  [{ long: 2n ** 53n + 1n }, "388180808080808010"],
  [{ null: { date: {} } }, "0a027200"],
  [{ specializedArray: { ints: { values: [1, 2] } } }, "ca010612040a020102"],
])("writes and reads a literal, zero or not (%#)", (literal, hex) => {
  expect(encode(Literal, literal).toString("hex")).toBe(hex);
  expect(decode(Literal, Buffer.from(hex, "hex"))).toEqual(literal);
});

it("takes deep plans, and leaves protobufjs as it was", () => {
  const limit = protobuf.util.recursionLimit;
  let relation = { sql: { query: "SELECT 1" } };
  for (let level = 0; level < 200; level++) relation = { project: { input: relation } };
  expect(decode(Relation, encode(Relation, relation))).toEqual(relation);
  expect(protobuf.util.recursionLimit).toBe(limit);
});
